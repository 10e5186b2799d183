//! Audit events: who did what to whose account, and the values before and after.

use crosslogin_protocol::message::Account;
use serde::Serialize;
use utoipa::ToSchema;

use crate::authority::{ClientGrant, ClientRecord, ClientSettings, FullName};

/// Who changes other people's accounts, or the service's applications.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Actor {
    /// Whoever can open the database: a command, or a program with an [`Admin`](crate::Admin).
    Operator,
    /// An account on the admin page, under the name that the account had at the time.
    Administrator(Account),
}

/// The account that an event is about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Subject {
    pub(crate) id: String,
    /// The name, where the writer has it. The commit can also read it from the account's row.
    pub(crate) name: Option<String>,
}

/// What happened. No field holds a secret, or anything with which a login could be disturbed.
// The serde form is stored and served, so a kind or a field is never renamed.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[rustfmt::skip]
pub(crate) enum AuditEvent {
    LoggedIn { browser: String, method: String, same_device: bool },
    LoggedOut { browser: String },
    /// A new login replaced the browser's session.
    SessionRenewed { browser: String },
    /// `browser` is where the account holder ended the session from.
    SessionEnded { browser: String },
    OtherSessionsEnded { browser: String },
    /// The phone that let `browser` in, or the link in a mail, logged that browser out.
    LoggedOutRemotely { browser: String },
    /// If the event has no actor, the service asked through the private API.
    SessionsEnded,
    /// The upstream provider logged the person out, or said that they are in no allowed group.
    UpstreamLogout,

    /// A second browser or account used the login link.
    LoginContested,
    LoginDenied,
    /// Wrong digits were typed too often.
    LoginLocked,
    /// The verification URL was opened in another browser than the browser that claimed the login.
    LoginRelayed,
    /// Relay protection is required, and the app could not show a verification URL.
    LoginUnguarded,
    /// Pairing is required, and the app is not enrolled.
    LoginUnpaired,
    /// The account takes known browsers only, and the browser is neither paired nor enrolled.
    LoginNotEnrolled,
    /// The phone confirmed an action of the session in `browser`. The action has an event of its own.
    ActionConfirmed { browser: String },

    AccountMade { method: String, label: String },
    CredentialAdded { method: String, label: String },
    CredentialRenamed { before: String, after: String },
    CredentialConfirmed { label: String },
    CredentialReset { method: String },
    /// The label of the credential, and then those of the credentials derived from it.
    CredentialRemoved { labels: Vec<String> },
    EmailAdded { before: Option<String>, after: String },
    /// The operator or an administrator set the email address, which is then unconfirmed.
    EmailGiven { before: Option<String>, after: String },
    EmailRemoved { before: String, after: Option<String> },

    AppEnrolled { label: String },
    AppRemoved { label: String },
    PairingRequired,
    PairingOptional,
    /// The person enrolled a browser from the account page.
    BrowserEnrolled { browser: String },
    BrowserForgotten { browser: String },
    /// The account trusts same-network browsers again.
    NearCounted,
    NearIgnored,
    KnownBrowsersOnly,
    /// The account no longer takes known browsers only.
    AnyBrowser,

    GrantMade(GrantFields),
    GrantEnded(GrantFields),
    GrantReused(GrantFields),
    DeviceApproved { application: String, client_id: String },
    DeviceDenied { application: String, client_id: String },
    /// The person entered a device's user code, and policy did not let them approve.
    DeviceStopped { application: String, client_id: String },

    /// A set-up file made the account, which has no credential yet.
    PersonAdded { name: String, groups: Vec<String> },
    AccountRenamed { before: String, after: String },
    FullNameChanged { before: FullName, after: FullName },
    GroupsChanged { before: Vec<String>, after: Vec<String> },
    AdminAdded,
    AdminRemoved,
    AccountDisabled,
    AccountEnabled,
    AccountDeleted,
    /// An invitation was made that recovers the account.
    Invited,
    PersonInvited { name: String, groups: Vec<String> },
    AdminInvited { name: String, groups: Vec<String> },
    InvitationWithdrawn { name: String },

    ClientAdded { client_id: String, after: Box<ClientSettings> },
    ClientChanged { client_id: String, before: Box<ClientSettings>, after: Box<ClientSettings> },
    ClientSecretRenewed { client_id: String, after: Box<ClientSettings> },
    ClientRemoved { client_id: String, before: Box<ClientSettings> },
}

/// Which OAuth grant or host session an event is about.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub(crate) struct GrantFields {
    /// The application's name at the time.
    pub(crate) application: String,
    pub(crate) client_id: String,
    pub(crate) grant_id: String,
}

impl Actor {
    pub(crate) fn account(&self) -> Option<&Account> {
        match self {
            Self::Operator => None,
            Self::Administrator(account) => Some(account),
        }
    }
}

impl Subject {
    /// For an event about an application, or about an invitation to a new account.
    pub(crate) const NONE: Self = Self { id: String::new(), name: None };

    pub(crate) fn id(id: &str) -> Self {
        Self { id: id.to_owned(), name: None }
    }

    pub(crate) fn named(id: &str, name: &str) -> Self {
        Self { id: id.to_owned(), name: Some(name.to_owned()) }
    }
}

impl From<&Account> for Subject {
    fn from(account: &Account) -> Self {
        Self::named(&account.id, &account.name)
    }
}

impl GrantFields {
    pub(crate) fn of(grant: &ClientGrant, client: &ClientRecord) -> Self {
        Self {
            application: client.settings.name.clone(),
            client_id: client.id.clone(),
            grant_id: grant.id.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::Value;
    use utoipa::PartialSchema;

    use super::*;
    use crate::text::catalogues::Language;

    /// The catalogues' keys are the kinds that were released, so this also catches a renamed variant.
    #[test]
    fn every_kind_has_a_title_in_every_catalogue() {
        let schema = serde_json::to_value(AuditEvent::schema()).unwrap();
        let kinds = schema["oneOf"].as_array().unwrap().iter().map(|variant| {
            // A variant that wraps a struct is that struct and the tag.
            let tagged = variant.pointer("/allOf/1").unwrap_or(variant);
            tagged.pointer("/properties/kind/enum/0").and_then(Value::as_str).unwrap()
        });
        let kinds: BTreeSet<_> = kinds.collect();
        for language in Language::all() {
            let titles = language.words("account")["events"].as_object().unwrap();
            assert_eq!(kinds, titles.keys().map(String::as_str).collect());
        }
    }
}
