//! One account, with its credentials and sessions, for unit tests. Times are in seconds from now.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};

use super::{
    ClientRecord, ClientSettings, CredentialRecord, CredentialSet, Grant, Identity, Provenance,
    SessionRecord,
};

pub(crate) const DAY: i64 = 24 * 3600;
/// The present, in seconds since the clock's zero.
pub(crate) const NOW: i64 = 100 * DAY;

pub(crate) fn at(seconds_from_now: i64) -> Timestamp {
    Timestamp::from_millis((NOW + seconds_from_now) * 1000)
}

pub(crate) fn strings(words: &str) -> Vec<String> {
    words.split_whitespace().map(String::from).collect()
}

/// Returns a credential that is a day old. The id `password` is a password, and any other a passkey.
pub(crate) fn credential(id: &str, parent: Option<&str>, until: Option<i64>) -> CredentialRecord {
    CredentialRecord {
        id: id.into(),
        method: if id == "password" { "password" } else { "passkey" }.into(),
        data: String::new(),
        label: String::new(),
        synced: None,
        created_at: at(-DAY),
        used_at: None,
        provenance: Provenance {
            added_by: parent.map(String::from),
            provisional_until: until.map(at),
            ..Provenance::default()
        },
    }
}

pub(crate) fn credential_set(credentials: Vec<CredentialRecord>) -> CredentialSet {
    CredentialSet { account_id: "ann-id".into(), credentials, now: at(0) }
}

/// Returns credentials of every provenance. A child is listed before its parent.
pub(crate) fn all_credentials() -> CredentialSet {
    credential_set(vec![
        credential("password", None, None),
        credential("passkey", Some("password"), None),
        credential("child", Some("provisional"), Some(DAY)),
        credential("provisional", Some("password"), Some(DAY)),
        credential("matured", Some("password"), Some(0)),
        credential("from-service", None, Some(DAY)),
        credential("from-service-child", Some("from-service"), Some(DAY)),
    ])
}

/// Returns the session of a same-device login that is `age` seconds old.
pub(crate) fn same_device(credential: &str, age: i64) -> SessionRecord {
    let mut identity = Identity::from(Account { id: "ann-id".into(), name: "ann".into() });
    identity.credential = Some(credential.into());
    identity.as_of = Some(1);
    let token_hash = TokenHash::of(&format!("{credential} {age}"));
    SessionRecord::new(token_hash, Grant::direct(identity, "Firefox".into()), at(-age))
}

/// Returns the session of a cross-device login that is `age` seconds old.
pub(crate) fn cross_device(credential: &str, age: i64) -> SessionRecord {
    let mut session = same_device(credential, age);
    session.token_hash = TokenHash::of(&format!("cross-device {credential} {age}"));
    session.grant.direct = false;
    session
}

/// Returns a confidential client that admits every account.
pub(crate) fn client() -> ClientRecord {
    ClientRecord {
        id: "wiki-id".into(),
        settings: ClientSettings::named("Wiki"),
        managed: false,
        secret: None,
    }
}
