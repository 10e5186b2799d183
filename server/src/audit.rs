//! Security events. Each goes to the account's page, the log and the metrics.

use crosslogin_protocol::Timestamp;

/// It holds no secret, and nothing that could be used to spoil a login.
pub(crate) struct Event {
    pub(crate) account_id: String,
    pub(crate) at: Timestamp,
    pub(crate) kind: &'static str,
    pub(crate) detail: String,
}

impl Event {
    pub(crate) fn new(kind: &'static str, account_id: &str, detail: &str, at: Timestamp) -> Self {
        Self { account_id: account_id.to_owned(), at, kind, detail: detail.to_owned() }
    }

    pub(crate) fn log(&self) {
        let Self { account_id, kind, detail, .. } = self;
        tracing::info!(target: "audit", account = account_id, detail, "{kind}");
        metrics::counter!("crosslogin_events_total", "kind" => *kind).increment(1);
    }
}

/// Not stored, since anybody can cause one.
pub(crate) fn authentication_failed(method: &str, address: Option<std::net::IpAddr>) {
    let address = address.map(tracing::field::display);
    tracing::info!(target: "audit", method, address, "authentication_failed");
    metrics::counter!("crosslogin_events_total", "kind" => "authentication_failed").increment(1);
}
