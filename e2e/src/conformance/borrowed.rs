//! Borrowed sessions and remote logout, both of which a server may lack.

use serde_json::json;

use super::{Target, same, skip};

pub async fn a_borrowed_session_has_one_cookie_which_ends_with_the_browser(target: &Target) {
    let login = target.claimed().await;
    let approval = json!({"action": "approve", "digits": login.digits, "borrowed": true, "allow_enrolment": true});
    if login.app_sends(approval).await.is("200 approved")["borrowed"] != true {
        skip("this server has no borrowed sessions");
    }
    let reply = login.finalize().await.is("200 finalized");
    let line = reply.header("set-cookie").unwrap_or_default().to_lowercase();
    same("the cookie's expiry", ["max-age", "expires"].map(|name| line.contains(name)), [false; 2]);
    same("the number of cookies", reply.headers.get_all("set-cookie").iter().count(), 1);
}

pub async fn a_remote_logout_token_ends_its_own_session_alone(target: &Target) {
    let [login, other] = [target.approved().await, target.approved().await];
    let remote_logout = login.status().await["remote_logout"].clone();
    let Some(path) = remote_logout["path"].as_str() else {
        skip("this server has no remote logout");
    };
    // The path is parsed, so that a hostile server cannot direct this request to another host.
    let path: crosslogin_protocol::SameOriginPath = path.parse().unwrap();
    let send = |action| {
        target.post(path.as_str(), json!({"token": remote_logout["token"], "action": action}))
    };
    let sessions = [login.finalize().await, other.finalize().await];
    send("status").await.is("200 logged_in");
    send("log_out").await.is("200 logged_out");
    for (session, is_valid) in sessions.iter().zip([false, true]) {
        same("the session's validity", target.owner(session.cookie()).await.is_some(), is_valid);
    }
}
