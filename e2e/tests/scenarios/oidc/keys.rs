//! Discovery, and how signing keys are shared, rotated and exported.

use crosslogin_server::{Admin, Crosslogin};
use serde_json::{Value, json};

use super::harness::{Client, Provider, encoded, part, verified, visit};
use crate::{
    clients::run,
    harness::{Premises, Reply, Service, World, race},
    pages::OwnSessions,
};

const DISCOVERY: &str = "/.well-known/openid-configuration";

async fn published(service: &Service) -> Vec<Value> {
    service.get("oidc/keys").await["keys"]
        .as_array()
        .unwrap()
        .iter()
        .map(|key| key["kid"].clone())
        .collect()
}

fn signer(tokens: &Reply) -> Value {
    part(&tokens.text("id_token"), 0)["kid"].take()
}

#[tokio::test]
async fn the_issuer_is_the_origin_whatever_the_base_path_and_each_endpoint_is_there() {
    let url = |_| "https://Login.example:443/auth/".into();
    let world = World::on(Premises::new().await, url, |server| server.oidc(true)).await;
    let file = world.get(DISCOVERY).await.is("200");
    assert_eq!(file.header("content-type"), Some("application/json"));
    assert_eq!(file["issuer"], "https://login.example");
    assert_eq!(file["id_token_signing_alg_values_supported"], json!(["RS256"]));
    assert_eq!(file["response_types_supported"], json!(["code"]));
    assert_eq!(file["request_uri_parameter_supported"], false);
    assert_eq!(file.body.get("registration_endpoint"), None);

    let fields = file.body.as_object().unwrap().iter();
    let endpoints = Vec::from_iter(
        fields.filter(|field| field.0.ends_with("_endpoint") || field.0 == "jwks_uri"),
    );
    assert_eq!(endpoints.len(), 7);
    for (name, address) in endpoints {
        let route = address.as_str().unwrap().strip_prefix("https://login.example/auth/").unwrap();
        assert_ne!(world.get(route).await.status, 404, "{name}");
    }
}

#[tokio::test]
async fn the_provider_is_off_unless_asked_for_and_needs_the_servers_own_sessions() {
    let world = World::new().await;
    for route in [DISCOVERY, "oidc/authorize", "oidc/keys", "oidc/token", "device"] {
        assert_eq!(world.get(route).await.status, 404, "{route}");
    }
    let builder = Crosslogin::builder("http://localhost").database(&world.database_url);
    let error = builder.oidc(true).session_issuer(OwnSessions).build().await.err().unwrap();
    assert!(error.to_string().contains("session issuer"), "{error}");
}

#[tokio::test(flavor = "multi_thread")]
async fn nodes_that_race_to_make_the_first_key_publish_one_and_nothing_private() {
    let provider = Provider::new().await;
    let nodes = [&provider.wiki.front, &provider.wiki.back].repeat(3);
    let replies = race(
        nodes.into_iter().map(|node| Reply::to(node.request(reqwest::Method::GET, "oidc/keys"))),
    )
    .await;
    let key = &replies[0]["keys"][0];
    let expected = json!({"kty": "RSA", "use": "sig", "alg": "RS256", "e": "AQAB", "kid": key["kid"], "n": key["n"]});
    assert!(replies.iter().all(|reply| reply["keys"] == json!([expected])));
    assert_eq!(key["n"].as_str().unwrap().len(), 342);
    assert_eq!(provider.rows("signing_keys").await, 1);
}

#[tokio::test]
async fn a_new_key_is_published_before_it_signs_and_the_old_until_its_tokens_are_gone() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let before = provider.tokens().await;
    assert!(run(&provider, "rotate-signing-key", 0).await.contains("in 120 seconds"));
    let [new, old] = published(&provider).await.try_into().unwrap();
    assert!(old == signer(&before) && new != old);
    provider.clock.advance(119);
    let last = wiki.refresh(&before).await;
    assert_eq!(signer(&last), old);

    provider.clock.advance(899);
    wiki.claims(&last).await;
    let after = wiki.refresh(&last).await;
    assert!(signer(&after) == new && wiki.claims(&after).await["name"] == "Ann");
    provider.clock.advance(3600);
    assert_eq!(published(&wiki.back).await, [new]);
    let hint = json!({"id_token_hint": before["id_token"], "prompt": "none"});
    wiki.code(&provider.cookie, hint).await;
}

#[tokio::test]
async fn a_key_that_has_leaked_is_withdrawn_at_once() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let before = provider.tokens().await;
    wiki.claims(&before).await;
    run(&provider, "rotate-signing-key --leaked", 0).await;
    assert_eq!(published(&provider).await, [signer(&wiki.refresh(&before).await)]);
    assert_eq!(verified(&provider, &before.text("id_token")).await, None);
    let logout = format!("oidc/logout?{}", encoded(&json!({"id_token_hint": before["id_token"]})));
    assert_eq!(visit(&provider, &logout, &provider.cookie).await.stop(), "400 malformed");
}

#[tokio::test]
async fn an_export_carries_keys_clients_groups_and_grants() {
    let provider = Provider::new().await;
    provider.regroup(&["staff"], &[]).await;
    let tokens = provider.tokens().await;
    let mut export = Vec::new();
    provider.admin().await.export(&mut export).await.unwrap();

    let premises = Premises { clock: provider.clock.clone(), ..Premises::new().await };
    let admin = Admin::open(&premises.database_url).await.unwrap();
    admin.rotate_signing_key(false).await.unwrap();
    admin.import(export.as_slice()).await.unwrap();
    let restored =
        World::on(premises, |_| provider.origin.to_string(), |server| server.oidc(true)).await;
    let wiki = Client { front: restored.clone(), back: restored.clone(), ..provider.wiki.clone() };
    assert_eq!(restored.rows("signing_keys").await, 1);
    assert_eq!(published(&restored).await, [signer(&tokens)]);
    assert_eq!(wiki.claims(&wiki.refresh(&tokens).await).await["groups"], json!(["staff"]));
}
