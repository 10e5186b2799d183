//! Logging out at a client's request.

use serde_json::{Value, json};

use super::harness::{CALLBACK, GOODBYE, Provider, Visit, encoded, form, visit};
use crate::access::with;

async fn log_out(provider: &Provider, fields: &Value) -> Visit {
    visit(provider, &format!("oidc/logout?{}", encoded(fields)), &provider.cookie).await
}

#[tokio::test]
async fn a_hint_for_this_very_session_logs_it_out_unasked_even_when_old() {
    for is_posted in [false, true] {
        let provider = Provider::new().await;
        let other = provider.client("Other", |_| ()).await;
        let hint = provider.tokens().await;
        provider.clock.advance(86_400);
        let others = other.log_in(&provider.cookie, json!({})).await;
        let fields = json!({"id_token_hint": hint["id_token"], "post_logout_redirect_uri": GOODBYE, "state": "a b"});
        let peek = format!("oidc/logout?{}", encoded(&fields));
        provider.with_session(reqwest::Method::HEAD, &peek, &provider.cookie).await.is("405");
        let done = if is_posted {
            let posted = Visit::to(form(&provider, "logout", &fields)).await;
            visit(&provider, &posted.location, &provider.cookie).await
        } else {
            log_out(&provider, &fields).await
        };
        assert_eq!(done.location, format!("{GOODBYE}?state=a%20b"));
        assert!(done.cookie.unwrap().contains("Max-Age=0"));
        assert_eq!(provider.owner(&provider.cookie).await, None);
        other.has_lost(&others).await;
        assert_eq!(log_out(&provider, &fields).await.location, done.location);
    }
}

#[tokio::test]
async fn any_other_request_asks_the_person_first() {
    let provider = Provider::new().await;
    let elsewhere = provider.wiki.log_in(&provider.sign_in(&provider.key).await, json!({})).await;
    assert_eq!(log_out(&provider, &json!({})).await.location, "/crosslogin/logout");
    for proof in
        [json!({"client_id": provider.wiki.id}), json!({"id_token_hint": elsewhere["id_token"]})]
    {
        let asked = log_out(
            &provider,
            &with(proof, json!({"post_logout_redirect_uri": GOODBYE, "state": "s"})),
        )
        .await;
        assert!(asked.location.starts_with("/crosslogin/logout?return=") && asked.cookie.is_none());
        let back = visit(&provider, &asked.field("return"), "").await;
        assert_eq!(back.location, format!("{GOODBYE}?state=s"));
    }
    assert_eq!(provider.owner(&provider.cookie).await.unwrap(), "Ann");
    provider.wiki.userinfo(&elsewhere).await.is("200");
}

#[tokio::test]
async fn a_forged_hint_or_an_unregistered_redirect_uri_gets_a_page_and_ends_nothing() {
    let provider = Provider::new().await;
    let other = provider.client("Other", |_| ()).await;
    let hint = provider.tokens().await.text("id_token");
    provider.clock.advance(1);
    let another = provider.tokens().await.text("id_token");
    let message = hint.rsplit_once('.').unwrap().0;
    let signature = another.rsplit_once('.').unwrap().1;
    let sound = json!({"id_token_hint": hint, "post_logout_redirect_uri": GOODBYE});
    for (change, stop) in [
        (json!({"post_logout_redirect_uri": CALLBACK}), "400 unregistered"),
        (json!({"post_logout_redirect_uri": format!("{GOODBYE}?a")}), "400 unregistered"),
        (json!({"id_token_hint": null}), "400 malformed"),
        (json!({"id_token_hint": null, "client_id": "nobody"}), "400 unknown_client"),
        (json!({"client_id": other.id}), "400 malformed"),
        (json!({"id_token_hint": format!("{message}.")}), "400 malformed"),
        (json!({"id_token_hint": format!("{message}.{signature}")}), "400 malformed"),
    ] {
        let page = log_out(&provider, &with(sound.clone(), change.clone())).await;
        assert!(
            page.stop() == stop && page.page.contains("href=\"/crosslogin/logout\""),
            "{change}"
        );
    }
    assert_eq!(provider.owner(&provider.cookie).await.unwrap(), "Ann");
}
