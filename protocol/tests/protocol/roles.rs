//! The browser's timing against a server that is only a list of answers.

use crosslogin_protocol::{
    ClaimToken, Timestamp,
    browser::{Advance, Browser, Plan},
    exchange::Answer,
    message::Delivery,
};
use serde_json::{Value, json};

fn at(seconds: i64) -> Timestamp {
    Timestamp::from_millis(seconds * 1000)
}

fn reply(body: Value) -> Answer {
    Answer::Reply { status: 200, retry_after: None, body: body.to_string().into() }
}

fn claimed(expires_in: u64) -> Answer {
    reply(json!({
        "status": "claimed", "digits": "07", "finalize_token": "t",
        "expires_in": expires_in, "account_hint": "",
    }))
}

fn browser(advance: Advance) -> Browser {
    let paths = json!({"login": "/l", "claim": "/c", "approve": "/a", "finalize": "/f"});
    let origin = "https://shop.example".parse().unwrap();
    let paths = serde_json::from_value(paths).unwrap();
    let plan = Plan::new(origin, paths, Delivery::Cookie, advance);
    let token: ClaimToken = serde_json::from_value(json!("A".repeat(43))).unwrap();
    Browser::new(plan, token, at(0))
}

fn next(browser: &Browser) -> (String, Timestamp) {
    let call = browser.next_call().unwrap();
    (call.path.to_string(), call.not_before)
}

#[test]
fn a_long_poll_is_repeated_at_once_and_an_immediate_reply_after_the_interval() {
    let mut browser = browser(Advance::Auto);
    let pending = |interval| reply(json!({"status": "pending", "interval": interval}));
    browser.receive(&pending(2), at(25));
    assert_eq!(next(&browser).1, at(25));
    browser.receive(&pending(2), at(25));
    assert_eq!(next(&browser).1, at(27));
    browser.receive(&pending(0), at(27));
    assert_eq!(next(&browser).1, at(28), "no server can make it spin");
}

#[test]
fn a_manual_browser_outlasts_the_first_deadline_when_the_app_has_approved() {
    let mut browser = browser(Advance::Manual);
    browser.press(at(0));
    browser.receive(&claimed(120), at(0));
    assert_eq!(next(&browser), ("/c".into(), at(120)));
    browser.receive(&claimed(60), at(120));
    assert_eq!(next(&browser), ("/c".into(), at(180)));
    browser.press(at(150));
    assert_eq!(next(&browser), ("/f".into(), at(150)));
}

#[test]
fn an_absurd_lifetime_overflows_nothing() {
    let mut browser = browser(Advance::Auto);
    browser.receive(&claimed(u64::MAX), at(1));
    assert_eq!(browser.next_call().unwrap().body["wait"], 25);
}
