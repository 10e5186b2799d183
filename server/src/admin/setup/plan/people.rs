//! The part of a plan that concerns people.

use std::collections::{BTreeMap, HashSet};

use super::{Plan, detail};
use crate::{
    admin::{
        Operation,
        accounts::AccountChange,
        setup::{
            ApplyOptions,
            people::{Person, Stated},
        },
    },
    authority::FullName,
    error::Error,
    store::AccountRecord,
    upstream,
    values::names,
};

pub(in crate::admin::setup) struct AccountStep<'a> {
    /// `None` if the file no longer lists the account.
    pub(in crate::admin::setup) person: Option<&'a Person>,
    pub(in crate::admin::setup) account: AccountRecord,
    pub(in crate::admin::setup) changes: Vec<AccountChange>,
}

/// How one account differs from the file.
#[derive(Default)]
struct Difference {
    changes: Vec<AccountChange>,
    details: Vec<String>,
    notes: Vec<String>,
}

impl<'a> Plan<'a> {
    pub(super) async fn compare_people(
        &mut self,
        people: &'a [Person],
        operation: &mut Operation<'_>,
        options: ApplyOptions,
    ) -> Result<(), Error> {
        let managed = operation.transaction.read().managed_accounts().await?.into_iter();
        let mut unlisted: BTreeMap<_, _> =
            managed.filter_map(|account| Some((account.managed_as.clone()?, account))).collect();
        let listed: HashSet<_> = people.iter().map(|person| names::key(&person.name)).collect();
        let mut strangers = Vec::new();
        for person in people {
            let key = names::key(&person.name);
            let account = match unlisted.remove(&key) {
                Some(account) => Some(account),
                None => operation.transaction.read().account_by_name(&person.name).await?,
            };
            let Some(account) = account else {
                self.describe(format!("+ person {}", person.name), new_details(person));
                self.new_people.push(person);
                continue;
            };
            match account.managed_as.as_ref().filter(|former| **former != key) {
                Some(former) if account.managed && listed.contains(former) => {
                    return Err(person.place.error(format!(
                        "The account {} is the account that the file has listed as {former}, and now both \
                         names are listed. Apply the file without {former} first.",
                        account.name
                    )));
                }
                // The account has been renamed, and the file has followed.
                Some(former) if account.managed => drop(unlisted.remove(former)),
                None if account.managed_as.is_some() => {}
                _ => strangers.push(person),
            }
            self.compare_account(Some(person), account, operation, options).await?;
        }
        // With open sign-up, anybody could have taken a name to get the file's rights.
        if let Some(first) = strangers.first().filter(|_| !options.adopt) {
            let names =
                Vec::from_iter(strangers.iter().map(|person| person.name.as_str())).join(", ");
            return Err(first.place.error(format!(
                "These accounts exist, and no set-up file made them: {names}. If each is the right \
                 person's, run `crosslogin apply --adopt` once."
            )));
        }
        for account in unlisted.into_values() {
            self.compare_account(None, account, operation, options).await?;
        }
        Ok(())
    }

    async fn compare_account(
        &mut self,
        person: Option<&'a Person>,
        account: AccountRecord,
        operation: &mut Operation<'_>,
        options: ApplyOptions,
    ) -> Result<(), Error> {
        let from_provider = match account.upstream {
            Some(_) => upstream::provided_groups(
                &operation.transaction.read().credential_set(&account.id, operation.now).await?,
            )?,
            None => Vec::new(),
        };
        let mut difference = Difference::default();
        match person {
            Some(person) => difference.compare_profile(person, &account),
            None if options.prune => {
                difference.details.push("no longer managed by the file. The account stays".into())
            }
            None => difference.notes.push(format!(
                "{} is no longer in the file, and keeps any groups and role until --prune.",
                account.name
            )),
        }
        if person.is_some() || options.prune {
            difference.compare_rights(person, &account, &from_provider, options.prune);
        }
        let Difference { changes, details, notes } = difference;
        self.report.notes.extend(notes);
        if !details.is_empty() {
            self.describe(format!("~ person {}", account.name), details);
            self.changed_accounts.push(AccountStep { person, account, changes });
        }
        Ok(())
    }
}

impl Difference {
    fn change(&mut self, details: impl IntoIterator<Item = String>, change: AccountChange) {
        let count = self.details.len();
        self.details.extend(details);
        self.changes.extend((self.details.len() > count).then_some(change));
    }

    fn compare_profile(&mut self, person: &Person, account: &AccountRecord) {
        if !account.managed {
            self.details.push("managed by the file from now on".into());
        } else if account.managed_as != Some(names::key(&person.name)) {
            self.details.push("listed under its new name".into());
        }
        let name = person.name.clone();
        self.change(detail("name", Some(&account.name), &name), AccountChange::Rename { name });

        let full_name = person.full_name(&account.full_name);
        self.change(
            name_details(Some(&account.full_name), &full_name),
            AccountChange::FullName { full_name },
        );

        let before = account.email.as_deref().unwrap_or_default();
        match (&person.email, account.confirmed_email()) {
            (None, _) => {}
            (Some(Some(email)), Some(_)) if account.has_email(email) => {}
            (Some(_), Some(confirmed)) => self.notes.push(format!(
                "{} has confirmed {confirmed}, and keeps that email address. \
                 `crosslogin accounts set-email --replace` replaces it.",
                person.name
            )),
            (Some(None), None) => {
                self.change(detail("email", Some(before), ""), AccountChange::RemoveAddress)
            }
            (Some(Some(email)), None) => self.change(
                detail("email", Some(before), email),
                AccountChange::SetEmail { email: email.clone(), replace: false },
            ),
        }
        if let Some(disabled) = person.disabled {
            let change = if disabled { AccountChange::Disable } else { AccountChange::Enable };
            self.change(flag_detail("disabled", account.disabled_at.is_some(), disabled), change);
        } else if account.disabled_at.is_some() {
            self.notes
                .push(format!("{} is disabled, and stays so until disabled = false.", person.name));
        }
    }

    /// What the upstream provider has given is not the file's to take away.
    fn compare_rights(
        &mut self,
        person: Option<&Person>,
        account: &AccountRecord,
        from_provider: &[String],
        prune: bool,
    ) {
        let wanted = person.map_or(&[][..], |person| &person.groups);
        let add =
            Vec::from_iter(wanted.iter().filter(|group| !account.groups.contains(group)).cloned());
        let mut surplus = account.groups.clone();
        surplus.retain(|group| !wanted.contains(group) && !from_provider.contains(group));
        if !prune && !surplus.is_empty() {
            let groups = std::mem::take(&mut surplus).join(", ");
            self.notes.push(format!(
                "{} stays in {groups} until --prune, although the file does not say so.",
                account.name
            ));
        }
        let details = [("joins", &add), ("leaves", &surplus)]
            .map(|(verb, groups)| detail(verb, None, &groups.join(", ")));
        self.change(details.into_iter().flatten(), AccountChange::Groups { add, remove: surplus });

        let admin = match person.and_then(|person| person.admin) {
            Some(admin) => admin,
            None if !account.admin || account.upstream.is_some() => return,
            None if prune => false,
            None => {
                let note = format!(
                    "{} stays an administrator until admin = false or --prune.",
                    account.name
                );
                return self.notes.push(note);
            }
        };
        let change = if admin { AccountChange::Promote } else { AccountChange::Demote };
        self.change(flag_detail("admin", account.admin, admin), change);
    }
}

impl Person {
    /// Returns `stored` with the parts that the file states.
    pub(in crate::admin::setup) fn full_name(&self, stored: &FullName) -> FullName {
        let part =
            |stated: &Stated, stored: &Option<String>| stated.as_ref().unwrap_or(stored).clone();
        FullName {
            display_name: part(&self.display_name, &stored.display_name),
            given_name: part(&self.given_name, &stored.given_name),
            family_name: part(&self.family_name, &stored.family_name),
        }
    }
}

fn new_details(person: &Person) -> Vec<String> {
    let flags = [("admin", person.admin), ("disabled", person.disabled)];
    let mut details = name_details(None, &person.full_name(&FullName::default()));
    details.extend(person.email.iter().flatten().map(|email| format!("email: {email}")));
    details.extend(detail("groups", None, &person.groups.join(", ")));
    details.extend(
        flags.iter().filter(|(_, flag)| *flag == Some(true)).map(|(key, _)| format!("{key}: true")),
    );
    details
}

fn name_details(before: Option<&FullName>, after: &FullName) -> Vec<String> {
    let parts = |name: &FullName| {
        [&name.display_name, &name.given_name, &name.family_name]
            .map(|part| part.clone().unwrap_or_default())
    };
    let (before, after) = (before.map(parts), parts(after));
    let keys = ["display_name", "given_name", "family_name"].into_iter().enumerate();
    keys.filter_map(|(at, key)| detail(key, before.as_ref().map(|parts| &*parts[at]), &after[at]))
        .collect()
}

fn flag_detail(key: &str, before: bool, after: bool) -> Option<String> {
    detail(key, Some(&before.to_string()), &after.to_string())
}
