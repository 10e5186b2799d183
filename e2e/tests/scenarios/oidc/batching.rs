//! Concurrent requests, whose database queries the server batches.

use futures_util::future::join_all;
use serde_json::json;

use super::harness::Provider;

#[tokio::test]
async fn in_a_batch_each_request_gets_its_own_answer_and_no_bad_input_fails_another() {
    let provider = Provider::new().await;
    let mut people = Vec::new();
    for name in ["Bo \"B\" O'Neil", "C:\\Users", "Zoë 李", "[null]"] {
        let cookie = provider.sign_in(&provider.key(name).await).await;
        people.push((name, provider.wiki.log_in(&cookie, json!({})).await));
    }
    let long = "x".repeat(5000);
    let strangers = ["\0", "\\u0000", "\"]", "'", "a b", "a\nb", "é", "{}", &long];

    let valid = people.iter().cycle().take(40).map(async |(name, tokens)| {
        assert_eq!(provider.wiki.userinfo(tokens).await.is("200")["preferred_username"], *name);
    });
    let unknown = strangers.iter().cycle().take(45).map(async |id| {
        provider.wiki.call("token", json!({"client_id": id})).await.is("401 invalid_client");
    });
    tokio::join!(join_all(valid), join_all(unknown));
}
