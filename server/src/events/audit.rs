//! Security events. Each goes to the account's page, the log and the metrics.

use crosslogin_protocol::{Timestamp, message::Account};
use serde::Serialize;

/// It holds no secret, and nothing that could be used to spoil a login.
pub(crate) struct Event {
    pub(crate) account_id: String,
    pub(crate) at: Timestamp,
    pub(crate) kind: &'static str,
    pub(crate) detail: String,
    /// Unless the account has done it itself.
    pub(crate) by: Option<Actor>,
}

/// Who changes other people's accounts, or the service's applications.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Actor {
    /// Whoever can open the database: a command, or a program with an [`Admin`](crate::Admin).
    Operator,
    /// On the admin page, under the name that it had then.
    Administrator(Account),
}

impl Actor {
    pub(crate) fn account(&self) -> Option<&Account> {
        match self {
            Self::Operator => None,
            Self::Administrator(account) => Some(account),
        }
    }
}

impl Event {
    pub(crate) fn new(kind: &'static str, account_id: &str, detail: &str, at: Timestamp) -> Self {
        Self { account_id: account_id.to_owned(), at, kind, detail: detail.to_owned(), by: None }
    }

    pub(crate) fn log(&self) {
        let Self { account_id, kind, detail, .. } = self;
        let by = self.by.as_ref().map(|it| it.account().map_or("operator", |it| &it.id));
        tracing::info!(target: "audit", account = account_id, detail, by, "{kind}");
        metrics::counter!("crosslogin_events_total", "kind" => *kind).increment(1);
    }
}

/// Not stored, since anybody can cause one.
pub(crate) fn authentication_failed(method: &str, address: Option<std::net::IpAddr>) {
    let address = address.map(tracing::field::display);
    tracing::info!(target: "audit", method, address, "authentication_failed");
    metrics::counter!("crosslogin_events_total", "kind" => "authentication_failed").increment(1);
}
