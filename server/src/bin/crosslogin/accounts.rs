//! `crosslogin accounts`.

use std::io::{self, IsTerminal, Write};

use anyhow::ensure;
use clap::Subcommand;
use crosslogin_protocol::text::printable;
use crosslogin_server::{AccountRecord, Admin, FullName, VouchedAccount};
use icu_normalizer::ComposingNormalizer;
use serde::Serialize;

use crate::operate::{listing, print, print_row, remark};

#[derive(Subcommand)]
pub(crate) enum Action {
    /// Print each account's id, state, name and email address, separated by tabs. The state `vouched` marks a service's own account that has a session
    List {
        /// Only accounts whose name, email address or groups contain this text
        #[arg(long, value_name = "TEXT")]
        search: Option<String>,
        /// Print JSON, which also gives each account's display name, its groups, whether it is an administrator, and any upstream provider
        #[arg(long)]
        json: bool,
    },
    /// Change an account's name, which applications get as the user name. Anybody can then take the old name
    Rename { name: String, new_name: String },
    /// Set the name that applications show for a person. An empty value removes that part
    SetDisplayName {
        name: String,
        display_name: String,
        /// The person's given name, for applications that keep given and family names separately
        #[arg(long, value_name = "NAME")]
        given_name: Option<String>,
        /// The person's family name, for applications that keep given and family names separately
        #[arg(long, value_name = "NAME")]
        family_name: Option<String>,
    },
    /// Give an account an email address, which applications get as verified. No mail is sent
    SetEmail {
        name: String,
        email: String,
        /// Replace an email address that the account holder has confirmed
        #[arg(long)]
        replace: bool,
    },
    /// Change an account's groups, and print the resulting groups, one per line
    Groups {
        name: String,
        /// Add the account to this group. May be repeated
        #[arg(long, value_name = "GROUP")]
        add: Vec<String>,
        /// Remove the account from this group. May be repeated
        #[arg(long, value_name = "GROUP")]
        remove: Vec<String>,
    },
    /// Make an account an administrator, who can use the admin page
    Promote { name: String },
    /// Remove an account's administrator role, and withdraw the invitations that it created
    Demote { name: String },
    /// Log an account out everywhere. The account holder can log in again. A vouched account may be given by its id
    EndSessions { name: String },
    /// End an account's sessions, and refuse further logins
    Disable { name: String },
    /// Let a disabled account log in again
    Enable { name: String },
    /// Remove an account's email address, which also stops recovery by email
    RemoveAddress { name: String },
    /// Delete an account permanently. In a terminal, ask for confirmation first
    Delete {
        name: String,
        /// Do not ask for confirmation
        #[arg(long, short)]
        yes: bool,
    },
}

pub(crate) async fn run(action: Action, admin: &Admin) -> anyhow::Result<()> {
    let (outcome, verb, name) = match action {
        Action::List { search, json } => return list(admin, search, json).await,
        Action::Groups { name, add, remove } => return groups(admin, &name, &add, &remove).await,
        Action::Rename { name, new_name } => {
            (admin.rename(&name, &new_name).await, "Renamed", format!("{name} to {new_name}"))
        }
        Action::SetDisplayName { name, display_name, given_name, family_name } => {
            let AccountRecord { id, mut full_name, .. } = admin.account(&name).await?;
            full_name.display_name = Some(display_name);
            full_name.given_name = given_name.or(full_name.given_name);
            full_name.family_name = family_name.or(full_name.family_name);
            (admin.by_id(&id).set_full_name(full_name).await, "Set the display name of", name)
        }
        Action::SetEmail { name, email, replace } => {
            (admin.set_email(&name, &email, replace).await, "Set the email address of", name)
        }
        Action::Promote { name } => (admin.set_admin(&name, true).await, "Promoted", name),
        Action::Demote { name } => (admin.set_admin(&name, false).await, "Demoted", name),
        Action::EndSessions { name } => {
            (admin.end_sessions(&name).await, "Ended the sessions of", name)
        }
        Action::Disable { name } => (admin.disable(&name).await, "Disabled", name),
        Action::Enable { name } => (admin.enable(&name).await, "Enabled", name),
        Action::RemoveAddress { name } => {
            (admin.remove_address(&name).await, "Removed any address of", name)
        }
        Action::Delete { name, yes } => {
            // Only a person at a terminal is asked, so scripts need no --yes.
            if !yes && io::stdin().is_terminal() && io::stderr().is_terminal() {
                let asked = admin.account(&name).await?;
                confirm_deletion(&asked.name)?;
                let is_same = admin.account(&name).await?.id == asked.id;
                ensure!(is_same, "Another account has that name by now. Nothing was deleted.");
            }
            (admin.delete(&name).await, "Deleted", name)
        }
    };
    outcome?;
    print(format!("{verb} {}.", printable(&name)))
}

async fn list(admin: &Admin, search: Option<String>, json: bool) -> anyhow::Result<()> {
    let listing = listing(search, u32::MAX);
    let stored = admin.find_accounts(&listing).await?.into_iter().map(Row::from);
    let vouched = admin.vouched_accounts(&listing).await?.into_iter().map(Row::from);
    let rows = Vec::from_iter(stored.chain(vouched));
    if json {
        return print(serde_json::to_string(&rows)?);
    }
    rows.iter().try_for_each(|row| {
        let state = match row.disabled_at {
            _ if row.vouched => "vouched",
            Some(_) => "disabled",
            None => "active",
        };
        print_row(&[&row.id, state, &row.name, row.email.as_deref().unwrap_or_default()])
    })
}

/// A line of the list. A vouched account has every field too, so that one script reads both kinds.
#[derive(Default, Serialize)]
struct Row {
    id: String,
    name: String,
    #[serde(flatten)]
    full_name: FullName,
    email: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    email_unconfirmed: bool,
    /// For a vouched account, the time of its latest login.
    created_at: i64,
    disabled_at: Option<i64>,
    groups: Vec<String>,
    admin: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    vouched: bool,
    /// Whether a set-up file manages the account.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    managed: bool,
    /// The issuer of the upstream provider through which the account logs in.
    #[serde(skip_serializing_if = "Option::is_none")]
    upstream: Option<String>,
}

impl From<AccountRecord> for Row {
    fn from(account: AccountRecord) -> Self {
        Self {
            id: account.id,
            name: account.name,
            full_name: account.full_name,
            email: account.email,
            email_unconfirmed: account.email_unconfirmed,
            created_at: account.created_at,
            disabled_at: account.disabled_at,
            groups: account.groups,
            admin: account.admin,
            vouched: false,
            managed: account.managed,
            upstream: account.upstream,
        }
    }
}

impl From<VouchedAccount> for Row {
    fn from(VouchedAccount { id, name, email, logged_in_at, .. }: VouchedAccount) -> Self {
        Self { id, name, email, created_at: logged_in_at, vouched: true, ..Self::default() }
    }
}

async fn groups(
    admin: &Admin,
    name: &str,
    add: &[String],
    remove: &[String],
) -> anyhow::Result<()> {
    let before = admin.account(name).await?.groups;
    admin.change_groups(name, add, remove).await?;
    let after = admin.account(name).await?.groups;
    let name = printable(name);
    let nfc = ComposingNormalizer::new_nfc();
    for absent in
        remove.iter().filter(|group| !before.contains(&nfc.normalize(group.trim()).into()))
    {
        remark(format!("warning: {name} was not in {}; case counts", printable(absent)));
    }
    if after.is_empty() {
        remark(format!("{name} is in no group."));
    }
    after.iter().try_for_each(|group| print(printable(group)))
}

fn confirm_deletion(name: &str) -> anyhow::Result<()> {
    write!(io::stderr(), "Delete {} for good, with all their passkeys?\n[y/N] ", printable(name))?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    ensure!(matches!(&*answer.trim().to_lowercase(), "y" | "yes"), "Nothing was deleted.");
    Ok(())
}
