//! Carries out a set-up file's plan in one transaction.

use std::collections::BTreeSet;

use crosslogin_protocol::{TokenHash, message::Account};

use super::{
    Setup,
    people::Person,
    plan::{AccountStep, ClientStep, Plan},
};
use crate::{
    admin::{Admin, Operation, accounts::AccountChange},
    authority::{ClientRecord, FullName},
    error::{Error, Reason},
    events::AuditEvent,
    store::{Rights, Transaction},
    values::names,
};

/// The first lock of every `apply`, so that nodes which start together take turns.
const LOCK: &str = "the set-up file";
/// Each attempt waits ten seconds for that lock, and another node may be adding many people.
const ATTEMPTS: usize = 6;

/// How [`Admin::apply`] treats what the database has already. Start from `default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ApplyOptions {
    /// Find the difference and any conflict, but store nothing.
    pub dry_run: bool,
    /// Remove the managed applications that the file no longer lists, and take from managed accounts
    /// the groups and the administrator role that the file does not give. No account is removed.
    pub prune: bool,
    /// Let the file manage existing accounts that have the names of its people.
    pub adopt: bool,
}

/// What [`Admin::apply`] did, or would do. The texts are for people, and hold no secret.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Applied {
    /// The lines of the difference. There are none if the database matched the file.
    pub difference: Vec<String>,
    /// What was kept although the file differs, and what is unsafe.
    pub notes: Vec<String>,
    /// The names of the new accounts, each of which needs an [invitation](Admin::invite).
    pub new_accounts: Vec<String>,
}

impl Admin {
    /// Makes the database match a set-up file, wholly or not at all. Applying the same file again
    /// changes nothing, and several programs may apply it at once.
    pub async fn apply(&self, setup: &Setup, options: ApplyOptions) -> Result<Applied, Error> {
        if let Some(person) = setup.people.first()
            && self.store.is_behind_adapter().await?
        {
            let sentence = "This server runs behind an adapter, so add people in the service.";
            return Err(person.place.error(sentence));
        }
        let (mut operation, plan) = self.begin_with_plan(setup, options).await?;
        let Plan { removed_clients, saved_clients, changed_accounts, new_people, mut report } =
            plan;

        for client in removed_clients {
            operation.transaction.delete_client(client).await?;
        }
        // Two entries may swap a name, a host or an email address, so all are freed first.
        for client in saved_clients.iter().filter_map(|step| step.stored.as_ref()) {
            operation.transaction.release_client(&client.id).await?;
        }
        for step in changed_accounts.iter().filter(|step| step.changes_email()) {
            operation.transaction.release_email(&step.account.id).await?;
        }
        for step in saved_clients {
            let place = &step.wanted.place;
            self.save_listed_client(&mut operation, step)
                .await
                .map_err(|error| place.locate(error))?;
        }
        for step in changed_accounts {
            let person = step.person;
            if let Some(person) = person.filter(|_| step.changes_email()) {
                operation.check_listed_email(person).await?;
            }
            let managed = operation.manage(&step.account.id, person, step.changes).await;
            managed.map_err(|error| match person {
                Some(person) => person.place.locate(error),
                None => error,
            })?;
        }
        for person in new_people {
            operation.check_listed_email(person).await?;
            let added = operation.add_person(person, self.system.rng.uuid()).await;
            added.map_err(|error| person.place.locate(error))?;
            report
                .new_accounts
                .extend((person.disabled != Some(true)).then(|| person.name.clone()));
        }
        if options.dry_run { Ok(report) } else { operation.commit(report).await }
    }

    /// Accounts are locked before the administrators, but only the plan tells which accounts. So the
    /// plan is made again until it changes only accounts that were locked before it was made.
    async fn begin_with_plan<'a>(
        &self,
        setup: &'a Setup,
        options: ApplyOptions,
    ) -> Result<(Operation<'_>, Plan<'a>), Error> {
        let mut locked = BTreeSet::<String>::new();
        loop {
            let mut transaction = self.begin_on_file().await?;
            for id in &locked {
                transaction.lock_account(id).await?;
            }
            let mut operation = self.begin_operation(transaction).await?;
            let plan = Plan::of(setup, options, &mut operation).await?;
            let needed = plan.account_ids();
            if needed.is_subset(&locked) {
                return Ok((operation, plan));
            }
            locked.extend(needed);
        }
    }

    async fn begin_on_file(&self) -> Result<Transaction<'_>, Error> {
        for _ in 1..ATTEMPTS {
            if let Ok(transaction) = self.store.begin(LOCK).await {
                return Ok(transaction);
            }
        }
        self.store.begin(LOCK).await
    }

    async fn save_listed_client(
        &self,
        operation: &mut Operation<'_>,
        ClientStep { wanted, stored }: ClientStep<'_>,
    ) -> Result<(), Error> {
        let settings = wanted.settings.clone();
        let (id, kept_secret) = match (stored, &wanted.id) {
            (Some(client), _) => (client.id, client.secret),
            (None, Some(id)) => {
                operation.transaction.clear_client_id(id).await.map(|()| (id.clone(), None))?
            }
            (None, None) => (self.system.rng.uuid(), None),
        };
        // An application that only has hosts gets a secret that nobody knows.
        let unknown = || (!settings.public).then(|| TokenHash::of(&self.draw_secret()));
        let secret = wanted.secret.or(kept_secret).or_else(unknown);
        operation.save_client(&ClientRecord { id, settings, managed: true, secret }).await
    }
}

impl AccountStep<'_> {
    fn changes_email(&self) -> bool {
        let is_email = |change| {
            matches!(change, &AccountChange::SetEmail { .. } | &AccountChange::RemoveAddress)
        };
        self.changes.iter().any(is_email)
    }
}

impl Operation<'_> {
    async fn check_listed_email(&mut self, person: &Person) -> Result<(), Error> {
        let Some(Some(email)) = &person.email else { return Ok(()) };
        let Some(holder) = self.transaction.read().account_by_email(email).await? else {
            return Ok(());
        };
        Err(person.email_place.error(format!(
            "The account {} has that email address. If {} is a new name for that account, rename it \
             first with `crosslogin accounts rename`.",
            holder.name, person.name
        )))
    }

    async fn add_person(&mut self, person: &Person, id: String) -> Result<(), Error> {
        let account = Account { id, name: person.name.clone() };
        let rights = Rights {
            groups: person.groups.clone(),
            admin: person.admin == Some(true),
            email: person.email.clone().flatten(),
            display_name: None,
        };
        self.transaction.insert_account(&account, None, &rights, self.now).await?;
        let added = AuditEvent::PersonAdded { name: person.name.clone(), groups: rights.groups };
        let promoted = rights.admin.then_some(AuditEvent::AdminAdded);
        let given = rights.email.map(|after| AuditEvent::EmailGiven { before: None, after });
        for event in [added].into_iter().chain(promoted).chain(given) {
            self.transaction.record(&account, event);
        }
        let full_name = person.full_name(&FullName::default());
        let named =
            (full_name != FullName::default()).then_some(AccountChange::FullName { full_name });
        let disabled = (person.disabled == Some(true)).then_some(AccountChange::Disable);
        self.manage(&account.id, Some(person), named.into_iter().chain(disabled).collect()).await
    }

    /// Makes the changes, and records under which name the file lists the account, if at all.
    async fn manage(
        &mut self,
        id: &str,
        person: Option<&Person>,
        changes: Vec<AccountChange>,
    ) -> Result<(), Error> {
        for change in changes {
            let account = self.transaction.read().account(id).await?;
            self.change_account(&account.ok_or(Reason::AccountNotFound)?, change).await?;
        }
        let key = person.map(|person| names::key(&person.name));
        self.transaction.set_managed_as(id, key.as_deref()).await
    }
}
