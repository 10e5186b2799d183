//! `crosslogin events`.

use clap::Args;
use crosslogin_server::{Actor, Admin};
use serde_json::Value;

use crate::operate::{date, listing, print, print_row};

#[derive(Args)]
pub(crate) struct Flags {
    /// Only events of the account with this id, or of accounts whose name or former name contains this text
    #[arg(long, value_name = "TEXT")]
    search: Option<String>,
    /// Only changes made by an administrator or the operator. --search then also matches their names, and details such as an application's name
    #[arg(long)]
    changes: bool,
    /// The most events to print
    #[arg(long, value_name = "N", default_value_t = 50)]
    limit: u32,
    /// Add a column with the values before and after a change
    #[arg(long, conflicts_with = "json")]
    diff: bool,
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
        let name = event.name_at_the_time.as_ref().or(event.account_name.as_ref());
        let account = name.unwrap_or(&event.account_id);
        let time = date(event.at);
        let difference =
            flags.diff.then(|| event.fields.as_ref().map(difference).unwrap_or_default());
        let columns =
            [&time, &event.kind, account, &event.detail, &by].into_iter().chain(&difference);
        print_row(&Vec::from_iter(columns.map(String::as_str)))
    })
}

/// Returns `before → after` as JSON. Of an application's settings, only those that differ are shown.
fn difference(fields: &Value) -> String {
    match (fields.get("before"), fields.get("after")) {
        (Some(before @ Value::Object(_)), Some(Value::Object(after))) => {
            let changed = after.iter().filter(|(key, value)| before[key] != **value);
            let changed = changed.map(|(key, value)| format!("{key}: {} → {value}", before[key]));
            Vec::from_iter(changed).join("; ")
        }
        (Some(before), Some(after)) => format!("{before} → {after}"),
        _ => String::new(),
    }
}
