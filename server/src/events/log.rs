//! An audit event as a line of the log, with its English `detail`.
//!
//! Operators' scripts match these lines, so their wording is released. Pages use the fields.

use std::net::IpAddr;

use crosslogin_protocol::ErrorCode;
use serde::{Deserialize, Serialize};

use super::{Actor, AuditEvent, Change, Subject};
use crate::{
    authority::{Acr, ClientSettings, DeviceGrant},
    system::request_span,
};

/// The serde form waits in the database when a command leaves a line for a server to log.
#[derive(Serialize, Deserialize)]
pub(crate) struct LogLine {
    pub(crate) kind: String,
    pub(crate) detail: String,
    account_id: String,
    /// An administrator's id, or `operator`.
    by: Option<String>,
}

impl LogLine {
    pub(crate) fn of(event: &AuditEvent, subject: &Subject, actor: Option<&Actor>) -> Self {
        let fields = serde_json::to_value(event).expect("an event holds only text and lists");
        let by = actor.map(|actor| actor.account().map_or("operator", |account| &account.id));
        Self {
            kind: fields["kind"].as_str().expect("serde adds the tag").to_owned(),
            detail: detail(event, subject, actor),
            account_id: subject.id.clone(),
            by: by.map(str::to_owned),
        }
    }

    /// Whether this process has a log that takes audit events. A command has none.
    pub(crate) fn is_wanted_here() -> bool {
        tracing::event_enabled!(target: "audit", tracing::Level::INFO)
    }

    /// Writes the line, and counts the event in the metrics.
    pub(crate) fn write(&self) {
        self.write_with(None);
    }

    /// Writes a line that has waited, with the time of its event in Unix milliseconds.
    pub(crate) fn write_late(&self, at: i64) {
        self.write_with(Some(at));
    }

    fn write_with(&self, at: Option<i64>) {
        let Self { kind, detail, account_id, by } = self;
        request_span::outside(|| {
            tracing::info!(target: "audit", account = account_id, detail, by, at, "{kind}");
        });
        metrics::counter!("crosslogin_events_total", "kind" => kind.clone()).increment(1);
    }
}

impl Change {
    /// Logs or counts what has no audit event: most endings of a grant, and a login's steps.
    pub(crate) fn trace(&self) {
        match self {
            Self::GrantEnded { grant, ending } => {
                tracing::debug!(
                    grant = grant.id,
                    client = grant.client_id,
                    ?ending,
                    "a grant ended"
                );
            }
            Self::LoginSaved { progress, failure, .. } => progress.count(*failure),
            Self::LoginExpired(step) => step.count_ending(ErrorCode::Expired),
            _ => {}
        }
    }
}

/// Logs a failed authentication. It is not stored, since anybody can cause any number of them.
pub(crate) fn authentication_failed(method: &str, ip_address: Option<IpAddr>) {
    let address = ip_address.map(tracing::field::display);
    request_span::outside(|| {
        tracing::info!(target: "audit", method, address, "authentication_failed");
    });
    metrics::counter!("crosslogin_events_total", "kind" => "authentication_failed").increment(1);
}

fn detail(event: &AuditEvent, subject: &Subject, actor: Option<&Actor>) -> String {
    use AuditEvent::*;
    match event {
        LoggedIn { browser, method, same_device } => {
            let device = if *same_device { "that" } else { "another" };
            format!("{browser}, by {method} on {device} device")
        }
        SessionEnded { browser } | OtherSessionsEnded { browser } => format!("from {browser}"),
        AccountMade { method, label } | CredentialAdded { method, label } => {
            format!("{method}, {label}")
        }
        CredentialRenamed { before, after } | AccountRenamed { before, after } => {
            format!("{before} → {after}")
        }
        LoggedOut { browser: text }
        | ActionConfirmed { browser: text }
        | LoggedOutRemotely { browser: text }
        | SessionRenewed { browser: text }
        | BrowserEnrolled { browser: text }
        | BrowserForgotten { browser: text }
        | CredentialConfirmed { label: text }
        | CredentialReset { method: text }
        | EmailAdded { after: text, .. }
        | EmailGiven { after: text, .. }
        | EmailRemoved { before: text, .. }
        | AppEnrolled { label: text }
        | AppRemoved { label: text }
        | DeviceApproved { application: text, .. }
        | DeviceDenied { application: text, .. }
        | DeviceStopped { application: text, .. }
        | InvitationWithdrawn { name: text } => text.clone(),
        FullNameChanged { after, .. } => after.parts().join(", "),
        GrantMade(grant) | GrantEnded(grant) | GrantReused(grant) => grant.application.clone(),
        CredentialRemoved { labels: list } | GroupsChanged { after: list, .. } => list.join(", "),
        PersonAdded { name, groups }
        | PersonInvited { name, groups }
        | AdminInvited { name, groups } => match &groups[..] {
            [] => name.clone(),
            groups => format!("{name}: {}", groups.join(", ")),
        },
        ClientAdded { after, .. }
        | ClientChanged { after, .. }
        | ClientSecretRenewed { after, .. } => summary(after),
        ClientRemoved { before, .. } => before.name.clone(),
        AccountDeleted if matches!(actor, Some(Actor::Administrator(_))) => {
            subject.name.clone().unwrap_or_default()
        }
        AdminAdded | AdminRemoved if actor.is_none() => "by the upstream provider".into(),
        SessionsEnded | AdminAdded | AdminRemoved | AccountDisabled | AccountEnabled
        | AccountDeleted | Invited => match actor {
            None => "by the service".into(),
            Some(Actor::Operator) => "by the operator".into(),
            Some(Actor::Administrator(_)) => "by an administrator".into(),
        },
        LoginContested | LoginDenied | LoginLocked | LoginRelayed | LoginUnguarded
        | LoginUnpaired | PairingRequired | PairingOptional | NearCounted | NearIgnored
        | UpstreamLogout | LoginNotEnrolled | KnownBrowsersOnly | AnyBrowser => String::new(),
    }
}

/// Says where an application sends people, and whom it admits.
fn summary(settings: &ClientSettings) -> String {
    let ClientSettings { name, origins, redirect_uris, logout_uris, groups, device, .. } = settings;
    let device = match device {
        DeviceGrant::Off => None,
        DeviceGrant::Near => Some("device: near".into()),
        DeviceGrant::Anywhere => Some("device: anywhere".into()),
    };
    let groups = (!groups.is_empty()).then(|| format!("groups: {}", groups.join(", ")));
    let parts = [name].into_iter().chain(origins).chain(redirect_uris).chain(logout_uris);
    let accepted = &settings.acr_values;
    let acr = (!accepted.is_empty()).then(|| format!("acr: {}", Acr::join(accepted)));
    let borrowed = settings.always_borrowed.then(|| "always borrowed".into());
    let backchannel =
        settings.backchannel_logout_uri.as_ref().map(|uri| format!("back-channel: {uri}"));
    let offline = settings.offline_access.then(|| "offline_access".into());
    let paths = &settings.path_groups;
    let paths = (!paths.is_empty()).then(|| format!("paths: {}", paths.join(", ")));
    let popup = settings.popup.then(|| "pop-up".into());
    let options =
        [groups, paths, device, acr, borrowed, offline, popup, backchannel].into_iter().flatten();
    Vec::from_iter(parts.cloned().chain(options)).join(" · ")
}

#[cfg(test)]
mod tests {
    use crosslogin_protocol::message::Account;

    use super::{AuditEvent::*, *};

    #[test]
    fn the_details_are_worded_as_in_release_0_2() {
        let [chrome, passkey, old, new] =
            ["Chrome on Linux", "passkey", "old", "new"].map(|text| move || text.to_owned());
        let administrator = Actor::Administrator(Account { id: "1".into(), name: "Ada".into() });
        let operator = Some(&Actor::Operator);
        let logged_in =
            |same_device| LoggedIn { browser: chrome(), method: passkey(), same_device };
        for (event, actor, expected) in [
            (logged_in(true), None, "Chrome on Linux, by passkey on that device"),
            (logged_in(false), None, "Chrome on Linux, by passkey on another device"),
            (LoggedOut { browser: chrome() }, None, "Chrome on Linux"),
            (OtherSessionsEnded { browser: chrome() }, None, "from Chrome on Linux"),
            (AccountMade { method: passkey(), label: chrome() }, None, "passkey, Chrome on Linux"),
            (CredentialRenamed { before: old(), after: new() }, None, "old → new"),
            (CredentialRemoved { labels: vec![old(), new()] }, None, "old, new"),
            (EmailAdded { before: Some(old()), after: new() }, None, "new"),
            (EmailRemoved { before: old(), after: Some(new()) }, None, "old"),
            (GroupsChanged { before: vec![old()], after: vec![new()] }, operator, "new"),
            (PersonInvited { name: new(), groups: Vec::new() }, operator, "new"),
            (SessionsEnded, None, "by the service"),
            (SessionsEnded, operator, "by the operator"),
            (SessionsEnded, Some(&administrator), "by an administrator"),
            (AccountDeleted, operator, "by the operator"),
            (AccountDeleted, Some(&administrator), "Bob"),
            (LoginDenied, None, ""),
        ] {
            assert_eq!(detail(&event, &Subject::named("2", "Bob"), actor), expected);
        }
    }
}
