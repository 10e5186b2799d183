//! The library's operations by account id.

use crosslogin_server::ErrorCode;

use super::Person;
use crate::{
    harness::{Key, World},
    mail::redeem,
};

#[tokio::test]
async fn an_id_keeps_to_its_account_when_the_name_passes_to_another_person() {
    let world = World::new().await;
    let first = Person::new(&world, "Ann").await;
    let admin = world.server.admin();
    let account = admin.by_id(&first.id);
    account.rename("Anne").await.unwrap();
    let second = Person::new(&world, "Ann").await;

    account.change_groups(&["staff".into()], &[]).await.unwrap();
    account.set_admin(true).await.unwrap();
    world.execute("UPDATE accounts SET email = name || '@example.org'").await;
    account.remove_email().await.unwrap();
    account.disable().await.unwrap();
    let record = account.record().await.unwrap();
    assert_eq!(
        (&*record.name, &record.groups[..], record.admin),
        ("Anne", &["staff".to_owned()][..], true)
    );
    assert_eq!((record.email, record.disabled_at.is_some()), (None, true));
    assert_eq!(world.owner(&first.cookie).await, None);

    account.enable().await.unwrap();
    let mut key = Key::new(&world.origin);
    redeem(&world, &account.recover(None).await.unwrap().link, &mut key).await.is("200 registered");
    let cookie = world.sign_in(&key).await;
    assert_eq!(world.owner(&cookie).await.unwrap(), "Anne");
    account.end_sessions().await.unwrap();
    assert_eq!(world.owner(&cookie).await, None);

    account.delete().await.unwrap();
    for id in [&*first.id, "Ann", "", "a\0"] {
        assert_eq!(admin.by_id(id).record().await.unwrap_err().code(), ErrorCode::NotFound);
        assert_eq!(admin.by_id(id).disable().await.unwrap_err().code(), ErrorCode::NotFound);
    }
    let other = admin.by_id(&second.id).record().await.unwrap();
    assert!(other.groups.is_empty() && !other.admin && other.email.is_some());
    assert_eq!(world.owner(&second.cookie).await.unwrap(), "Ann");
}
