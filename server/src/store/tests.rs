//! Each way in which a grant ends reports that grant, and no foreign key deletes a grant unseen.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};

use super::{Rights, Store, Transaction};
use crate::{
    authority::{
        Cause, CauseKind, ClientGrant, CredentialRecord, Grant, Identity, Principal, Provenance,
        SessionEnding, SessionRecord,
    },
    db::sql,
    events::{Change, GrantEnding},
    settings::{Lifetime, Lifetimes},
};

const ANN: &str = "ann";
const NOW: Timestamp = Timestamp::from_millis(1_000_000);

/// Ann has a session by each of two credentials, and each session has one grant of its own name.
async fn with_two_sessions() -> (tempfile::TempDir, Store) {
    let (folder, store) = Store::temporary().await;
    let mut transaction = store.begin(ANN).await.unwrap();
    transaction.insert_account(&account(), None, &Rights::default(), NOW).await.unwrap();
    for name in ["laptop", "phone"] {
        let credential = CredentialRecord {
            id: name.into(),
            method: "passkey".into(),
            data: "{}".into(),
            label: name.into(),
            synced: None,
            created_at: NOW,
            used_at: None,
            provenance: Provenance::default(),
        };
        transaction.insert_credential(ANN, &credential).await.unwrap();
        transaction.insert_session(&session(name)).await.unwrap();
        transaction.save_grant(&grant(name, name, NOW), &()).await.unwrap();
    }
    transaction.commit().await.unwrap();
    (folder, store)
}

fn account() -> Account {
    Account { id: ANN.into(), name: "Ann".into() }
}

fn session(name: &str) -> SessionRecord {
    let identity = Identity { credential: Some(name.into()), ..account().into() };
    SessionRecord::new(TokenHash::of(name), Grant::direct(identity, name.into()), NOW)
}

fn grant(id: &str, session_name: &str, used_at: Timestamp) -> ClientGrant {
    let uncollected = ClientGrant::new(id.into(), "wiki", &session(session_name), used_at, used_at);
    ClientGrant { collect_by: None, ..uncollected }
}

/// Returns the grants that were reported as ended, sorted, and the ids of those that are left.
async fn outcome(transaction: &mut Transaction<'_>) -> (Vec<(String, GrantEnding)>, Vec<String>) {
    let mut ended = Vec::from_iter(transaction.changes.iter().filter_map(|change| match change {
        Change::GrantEnded { grant, ending } => {
            assert_eq!((&*grant.account_id, &*grant.client_id), (ANN, "wiki"));
            Some((grant.id.clone(), ending.clone()))
        }
        _ => None,
    }));
    ended.sort_by_key(|(id, _)| id.clone());
    let left = transaction.read().rows(sql!("SELECT id FROM grants ORDER BY id")).await.unwrap();
    (ended, left.into_iter().map(|(id,)| id).collect())
}

#[tokio::test]
async fn a_logout_reports_its_sessions_grant_and_no_other() {
    let (_folder, store) = with_two_sessions().await;
    let mut transaction = store.begin(ANN).await.unwrap();
    let credential_set = transaction.read().credential_set(ANN, NOW).await.unwrap();
    let cause = Cause::Session(TokenHash::of("laptop"), SessionEnding::Logout);
    transaction.revoke(cause, Principal::privileged(&credential_set)).await.unwrap();
    let ended = vec![("laptop".into(), GrantEnding::Revoked(cause.kind()))];
    assert_eq!(outcome(&mut transaction).await, (ended, vec!["phone".into()]));
}

#[tokio::test]
async fn removing_a_credential_reports_a_grant_that_only_its_session_ties_to_the_credential() {
    let (_folder, store) = with_two_sessions().await;
    let mut transaction = store.begin(ANN).await.unwrap();
    // The grant was made by the phone's credential, and now belongs to the laptop's session.
    let [phone, laptop] = ["phone", "laptop"].map(TokenHash::of);
    transaction.move_grants(phone, laptop, phone).await.unwrap();
    let credential_set = transaction.read().credential_set(ANN, NOW).await.unwrap();
    let removed = [credential_set.get("laptop").unwrap()];
    transaction.end_credentials(&removed, Principal::privileged(&credential_set)).await.unwrap();
    let ending = GrantEnding::Revoked(CauseKind::Credentials);
    let ended = ["laptop", "phone"].map(|id| (id.into(), ending.clone()));
    assert_eq!(outcome(&mut transaction).await, (ended.into(), Vec::new()));
}

#[tokio::test]
async fn an_eviction_reports_the_least_recently_used_grant() {
    let (_folder, store) = with_two_sessions().await;
    let mut transaction = store.begin(ANN).await.unwrap();
    for second in 1..=32 {
        let newer = grant(&format!("newer {second}"), "laptop", NOW + Duration::from_secs(second));
        transaction.save_grant(&newer, &()).await.unwrap();
    }
    let (ended, left) = outcome(&mut transaction).await;
    assert_eq!((ended, left.len()), (vec![("laptop".into(), GrantEnding::Evicted)], 33));
}

#[tokio::test]
async fn a_step_of_the_purge_reports_its_grants() {
    let (_folder, store) = with_two_sessions().await;
    let mut transaction = store.begin_low_priority().await.unwrap();
    let delete = "DELETE FROM grants WHERE id = $1";
    let deleted = transaction.purge_step("grants", delete, vec!["phone".into()]).await.unwrap();
    assert_eq!(deleted, Some(1));
    let ended = vec![("phone".into(), GrantEnding::Expired)];
    assert_eq!(outcome(&mut transaction).await, (ended, vec!["laptop".into()]));
}

#[tokio::test]
async fn the_purge_keeps_an_expired_session_until_its_grants_have_expired() {
    let (_folder, store) = with_two_sessions().await;
    // As when a node with a faster clock made the login that the grant came from.
    let later = sql!(
        "UPDATE grants SET logged_in_at = logged_in_at + 1000, used_at = used_at + 1000 WHERE id = 'phone'"
    );
    store.database.run(later).await.unwrap();
    let lifetime = Duration::from_secs(60);
    let session = Lifetime { idle: lifetime, absolute: lifetime };
    let lifetimes = Lifetimes { session, borrowed: session, lasting: session };
    for (delay, sessions_left) in [(0, 1), (1, 0)] {
        store.purge(NOW + lifetime + Duration::from_secs(delay), &lifetimes).await.unwrap();
        assert_eq!(store.read().sessions_of(ANN, 10).await.unwrap().len(), sessions_left);
        assert_eq!(store.read().grants_of(ANN, 10).await.unwrap().len(), sessions_left);
    }
}
