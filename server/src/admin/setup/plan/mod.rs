//! Compares a set-up file with the database, and says what would change. It writes nothing.

mod applications;
mod people;

use std::collections::BTreeSet;

pub(super) use self::{applications::ClientStep, people::AccountStep};
use super::{Applied, ApplyOptions, Setup, people::Person};
use crate::{admin::Operation, authority::ClientRecord, error::Error};

/// What to do, in the order of the fields, so that one step can take a name or a host that an
/// earlier step has freed.
#[derive(Default)]
pub(super) struct Plan<'a> {
    pub(super) removed_clients: Vec<ClientRecord>,
    pub(super) saved_clients: Vec<ClientStep<'a>>,
    pub(super) changed_accounts: Vec<AccountStep<'a>>,
    pub(super) new_people: Vec<&'a Person>,
    pub(super) report: Applied,
}

impl<'a> Plan<'a> {
    pub(super) async fn of(
        setup: &'a Setup,
        options: ApplyOptions,
        operation: &mut Operation<'_>,
    ) -> Result<Self, Error> {
        let mut plan = Self::default();
        plan.compare_applications(
            &setup.applications,
            operation.transaction.read().clients().await?,
            options,
        )?;
        plan.compare_people(&setup.people, operation, options).await?;
        Ok(plan)
    }

    /// Returns the ids of the existing accounts that the plan changes.
    pub(super) fn account_ids(&self) -> BTreeSet<String> {
        self.changed_accounts.iter().map(|step| step.account.id.clone()).collect()
    }

    fn describe(&mut self, heading: String, details: impl IntoIterator<Item = String>) {
        let indented = details.into_iter().map(|detail| format!("    {detail}"));
        self.report.difference.extend([heading].into_iter().chain(indented));
    }
}

/// Describes one value's change, if there is any. A new entry's values have no `before`.
fn detail(key: &str, before: Option<&str>, after: &str) -> Option<String> {
    let shown = |text: &str| if text.is_empty() { "none".to_owned() } else { text.to_owned() };
    match before {
        _ if before.unwrap_or_default() == after => None,
        Some(before) => Some(format!("{key}: {} -> {}", shown(before), shown(after))),
        None => Some(format!("{key}: {after}")),
    }
}
