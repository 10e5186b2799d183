//! The claims that an application receives about a person.

use crosslogin_server::Mail;
use serde_json::{Value, json};

use super::harness::{Provider, refreshing};
use crate::{
    access::{API_KEY, private, with},
    accounts::act,
    clients::run,
    harness::{NewTab, PASSWORD, Reply},
    mail::{Mailbox, code_in},
};

/// Returns the claims, after checking that the ID token and userinfo agree.
async fn person(provider: &Provider, tokens: &Reply) -> Value {
    let mut claims = provider.wiki.claims(tokens).await;
    let info = provider.wiki.userinfo(tokens).await;
    let of_the_login = ["iss", "aud", "iat", "exp", "auth_time", "amr", "acr", "sid", "at_hash"];
    claims.as_object_mut().unwrap().retain(|name, _| !of_the_login.contains(&name.as_str()));
    assert_eq!(claims, info.body);
    claims.as_object_mut().unwrap().remove("sub").unwrap();
    claims
}

#[tokio::test]
async fn groups_and_only_a_verified_email_address_are_in_both_places_and_follow_the_account() {
    let mailbox = Mailbox(tempfile::tempdir().unwrap());
    let provider =
        Provider::with(|server| server.mail(Mail::Folder(mailbox.0.path().into()))).await;
    let wiki = &provider.wiki;
    let step_up = provider.sign_in(&provider.key).await;
    act(&provider, &step_up, json!({"action": "set_email", "email": "ann@example.org"})).await;
    let tokens = wiki.log_in(&provider.cookie, json!({"scope": "openid email"})).await;
    assert_eq!(person(&provider, &tokens).await, json!({"groups": []}));

    let mail = mailbox.collect(&provider).await.remove(0);
    act(&provider, &step_up, json!({"action": "prove_email", "code": code_in(&mail)})).await;
    provider.regroup(&["staff", "Café"], &[]).await;
    assert_eq!(wiki.userinfo(&tokens).await["groups"], json!(["Café", "staff"]));
    let expected =
        json!({"groups": ["Café", "staff"], "email": "ann@example.org", "email_verified": true});
    assert_eq!(person(&provider, &wiki.refresh(&tokens).await).await, expected);
}

#[tokio::test]
async fn the_scope_picks_the_claims_and_a_refresh_can_only_narrow_it() {
    let provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
    let wiki = &provider.wiki;
    let mut login = provider.raw_login();
    let vouch = json!({
        "session_id": login.session_id, "account": {"id": "17", "name": "di"},
        "display_name": "Di", "email": "di@example.org", "groups": ["staff"],
    });
    login.approve_token = private(&provider, "authenticated", vouch).await.text("approve_token");
    login.claim().await;
    login.approve(&login.digits).await;
    let cookie = login.finalize().await.cookie().to_owned();
    let least = json!({"groups": ["staff"]});
    let profile = with(least.clone(), json!({"name": "Di", "preferred_username": "di"}));
    let all = with(profile.clone(), json!({"email": "di@example.org", "email_verified": true}));
    for (scope, expected) in
        [("openid", &least), ("profile  openid", &profile), ("", &all), ("photos", &all)]
    {
        let tokens = wiki.log_in(&cookie, json!({"scope": scope})).await;
        assert_eq!(&person(&provider, &tokens).await, expected);
        assert_eq!(wiki.claims(&tokens).await["amr"], json!(["mca"]));
    }
    assert_eq!(wiki.log_in(&cookie, json!({"scope": "profile"})).await.body.get("id_token"), None);

    let tokens = wiki.log_in(&cookie, json!({"scope": "openid profile"})).await;
    let asking = |scope| wiki.call("token", with(refreshing(&tokens), json!({"scope": scope})));
    asking("openid email").await.is("400 invalid_scope");
    provider.clock.advance(60);
    let narrow = asking("openid offline_access").await;
    assert_eq!(person(&provider, &narrow).await, least);
    assert_eq!(person(&provider, &asking("offline_access").await).await, profile);
    assert_eq!(person(&provider, &wiki.refresh(&narrow).await).await, profile);
}

#[tokio::test]
async fn amr_and_auth_time_say_how_and_when_the_person_authenticated() {
    let provider = Provider::new().await;
    let began = provider.seconds();
    let same_device = provider.sign_in(&provider.key).await;
    let sign_up =
        json!({"method": "password", "name": "Bob", "password": PASSWORD, "log_in": true});
    let by_password = provider.post("register", sign_up).await.cookie().to_owned();
    let slow = provider.claimed_by(&provider.key).await;
    provider.clock.advance(100);
    slow.approve(&slow.digits).await;
    let slow = slow.finalize().await.cookie().to_owned();

    // "Log in another device" is not a new authentication.
    let started = provider.post_as(&same_device, "another-device", json!({})).await;
    let mut tab = NewTab::new(&provider, &started.text("address"), "");
    tab.open().await;
    let mut lent = tab.login;
    lent.approve_token = started.text("approve_token");
    lent.approve(&lent.digits).await;
    let lent = lent.finalize().await.cookie().to_owned();

    let elsewhere = json!(["pop", "user", "mfa", "mca"]);
    for (cookie, amr) in [
        (same_device, json!(["pop", "user", "mfa"])),
        (by_password, json!(["pwd"])),
        (slow, elsewhere.clone()),
        (lent, elsewhere),
    ] {
        let first = provider.wiki.log_in(&cookie, json!({"nonce": "n"})).await;
        provider.clock.advance(10);
        let later = provider.wiki.refresh(&first).await;
        let first = provider.wiki.claims(&first).await;
        let later = provider.wiki.claims(&later).await;
        for claims in [&first, &later] {
            assert_eq!((&claims["amr"], &claims["auth_time"]), (&amr, &json!(began)));
        }
        assert_eq!((&later["sub"], &later["iat"]), (&first["sub"], &json!(provider.seconds())));
        assert_eq!(later.get("nonce"), None);
    }
}

#[tokio::test]
async fn the_operator_gives_a_user_name_a_full_name_and_an_email_address_without_a_new_login() {
    let provider = Provider::new().await;
    let tokens = provider.tokens().await;
    for line in [
        "rename Ann maria",
        "set-display-name maria Мария --given-name Мария --family-name Б.",
        "set-email maria maria@home.example",
    ] {
        run(&provider, &format!("accounts {line}"), 0).await;
    }
    let tokens = provider.wiki.refresh(&tokens).await;
    let expected = json!({
        "preferred_username": "maria", "name": "Мария", "given_name": "Мария", "family_name": "Б.",
        "email": "maria@home.example", "email_verified": true, "groups": [],
    });
    assert_eq!(person(&provider, &tokens).await, expected);
    let bare = provider.wiki.log_in(&provider.cookie, json!({"scope": "openid"})).await;
    assert_eq!(person(&provider, &bare).await, json!({"groups": []}));

    let remote_name = async || {
        let reply = provider.with_session(reqwest::Method::GET, "auth/forward", &provider.cookie);
        reply.await.header("remote-name").unwrap().to_owned()
    };
    assert_eq!(remote_name().await, "%D0%9C%D0%B0%D1%80%D0%B8%D1%8F");
    // The server's own handle shares its cache, which the change must empty.
    provider.server.admin().set_full_name("maria", Default::default()).await.unwrap();
    assert_eq!(remote_name().await, "maria");
}

#[tokio::test]
async fn a_services_id_that_cannot_be_a_sub_is_hashed_and_still_works_as_a_hint() {
    let provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
    let mut subjects = Vec::<String>::new();
    for id in ["a".repeat(255), "a".repeat(256), "мария".into(), String::new()] {
        // The last id is the previous account's `sub`.
        let id = if id.is_empty() { subjects[2].clone() } else { id };
        let mut login = provider.raw_login();
        let vouch = json!({"session_id": login.session_id, "account": {"id": id, "name": "M"}});
        login.approve_token =
            private(&provider, "authenticated", vouch).await.text("approve_token");
        login.claim().await;
        login.approve_as_mine(&login.digits).await;
        let cookie = login.finalize().await.cookie().to_owned();
        let tokens = provider.wiki.log_in(&cookie, json!({})).await;
        let subject = provider.wiki.userinfo(&tokens).await.text("sub");
        assert!(subject.is_ascii() && subject.len() <= 255 && !subjects.contains(&subject), "{id}");
        assert_eq!(subject == id, subjects.is_empty());
        let silently = json!({"prompt": "none", "id_token_hint": tokens["id_token"]});
        provider.wiki.code(&cookie, silently).await;
        subjects.push(subject);
    }
}
