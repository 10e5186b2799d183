//! `docs/oidc.md`, "Claims".

use serde_json::{Value, json, to_value};

use super::{TestGrant, token};
use crate::{
    authority::{
        Acr, ClientGrant, SessionRecord,
        fixtures::{NOW, at, cross_device, same_device, strings},
    },
    oidc::rules::{Device, Exchange, Family, IssuedTokens, Scope, id_token, userinfo},
};

fn claims(grant: &TestGrant, issued: &IssuedTokens, session: &SessionRecord, now: i64) -> Value {
    let tokens = (&grant.family, issued);
    let grant = ClientGrant::new("id".into(), "wiki-id", session, at(0), at(0));
    to_value(id_token("https://login.example", (&grant, session), tokens, at(now))).unwrap()
}

#[test]
fn each_scope_adds_its_claims_to_sub_and_groups() {
    let email = Some("ann@example.org");
    for (scope, display_name, email, mut expected) in [
        ("openid", Some("Ann Lee"), email, json!({})),
        ("profile", None, email, json!({"name": "ann", "preferred_username": "ann"})),
        ("profile", Some("Ann Lee"), None, json!({"name": "Ann Lee", "preferred_username": "ann"})),
        ("email", None, email, json!({"email": email, "email_verified": true})),
        ("email", None, None, json!({})),
        ("email", None, Some(""), json!({})),
    ] {
        let mut session = same_device("password", 0);
        session.grant.identity.display_name = display_name.map(String::from);
        session.grant.identity.email = email.map(String::from);
        session.grant.identity.groups = strings("staff");
        session.account_groups = strings("admins staff");
        expected["sub"] = json!("ann-id");
        expected["groups"] = json!(["staff", "admins"]);
        let claims = userinfo(&session, &Scope::asked(Some(scope)));
        assert_eq!(to_value(claims).unwrap(), expected, "{scope}");
    }
}

#[test]
fn amr_names_the_method_and_has_mca_if_another_device_took_part() {
    for (method, login, expected) in [
        ("passkey", "same-device", "pop user mfa"),
        ("password", "same-device", "pwd"),
        ("webidentity", "same-device", "swk"),
        ("joint", "same-device", "swk pwd mfa"),
        ("added by the service", "same-device", ""),
        ("passkey", "cross-device", "pop user mfa mca"),
        ("password", "device grant", "pwd mca"),
    ] {
        let mut session = same_device(method, 0);
        session.grant.identity.method = method.into();
        session.grant.direct = login != "cross-device";
        let mut grant = TestGrant::new("", &session);
        let issued = if login == "device grant" {
            let device = Device::new(&token("code"), Scope::asked(None), None);
            grant = TestGrant::of(Family::for_device(&device, &session, Acr::Unchecked));
            grant.exchange(&token("code"), Exchange::Device, 0).unwrap()
        } else {
            grant.redeem()
        };
        let claims = claims(&grant, &issued, &session, 0);
        assert_eq!(claims["amr"], json!(strings(expected)), "{method}, {login}");
    }
}

#[test]
fn a_refreshed_id_token_keeps_the_logins_claims_and_drops_the_nonce() {
    let mut session = cross_device("password", 60);
    session.grant.identity.authenticated_at = Some(at(-90));
    let mut grant = TestGrant::new("scope=openid&nonce=n-1", &session);
    let first = grant.redeem();
    let second = grant.refresh(&first.refresh, 500).unwrap();
    // By the time of the refresh, a new login has taken over the grant.
    for (issued, session, now, nonce) in
        [(first, session, 0, Some("n-1")), (second, same_device("passkey", 0), 500, None)]
    {
        let claims = claims(&grant, &issued, &session, now);
        for (name, expected) in [
            ("iss", json!("https://login.example")),
            ("aud", json!("wiki-id")),
            ("sub", json!("ann-id")),
            ("iat", json!(NOW + now)),
            ("exp", json!(NOW + now + 900)),
            ("auth_time", json!(NOW - 90)),
            ("amr", json!(["mca"])),
            ("nonce", json!(nonce)),
        ] {
            assert_eq!(claims[name], expected, "{name} at {now}");
        }
    }
}
