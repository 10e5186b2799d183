//! `crosslogin events`.

use clap::Args;
use crosslogin_server::{Actor, Admin};

use crate::operate::{date, listing, print, print_row};

#[derive(Args)]
pub(crate) struct Flags {
    /// Only events of accounts whose name contains this text
    #[arg(long, value_name = "TEXT")]
    search: Option<String>,
    /// Only changes made by an administrator or the operator
    #[arg(long)]
    changes: bool,
    /// The most events to print
    #[arg(long, value_name = "N", default_value_t = 50)]
    limit: u32,
    /// Print JSON, in place of time, kind, account, detail and actor separated by tabs
    #[arg(long)]
    json: bool,
}

pub(crate) async fn run(flags: Flags, admin: &Admin) -> anyhow::Result<()> {
    let listing = listing(flags.search, flags.limit);
    let events =
        if flags.changes { admin.changes(&listing).await } else { admin.events(&listing).await };
    let events = events?;
    if flags.json {
        return print(serde_json::to_string(&events)?);
    }
    events.iter().try_for_each(|event| {
        let by = match &event.by {
            Some(Actor::Administrator(account)) => format!("administrator {}", account.name),
            Some(_) => "operator".into(),
            None => String::new(),
        };
        let account = event.account_name.as_ref().unwrap_or(&event.account_id);
        print_row(&[&date(event.at), &event.kind, account, &event.detail, &by])
    })
}
