//! Generated answers that any request may get.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, exchange::Answer};
use serde_json::{Value, json};

use super::Choices;

const PAGE: &str = "<!doctype html>";

/// Picks one of the `expected` replies, a transient fault, or a fault that ends the login.
pub(super) fn any(choices: &mut Choices, expected: impl FnOnce(&mut Choices) -> Answer) -> Answer {
    if choices.are_exhausted() {
        return refusal(ErrorCode::Expired);
    }
    match choices.below(16) {
        0..=10 => expected(choices),
        11..=14 => transient_fault(choices),
        _ => final_fault(choices),
    }
}

pub(super) fn reply(status: u16, body: Value) -> Answer {
    Answer::Reply { status, retry_after: None, body: body.to_string().into() }
}

pub(super) fn page(status: u16) -> Answer {
    Answer::Reply { status, retry_after: None, body: PAGE.into() }
}

pub(super) fn expires_in(choices: &mut Choices) -> u64 {
    choices.among(&[120, 1, 2, 3, 26, 600])
}

pub(super) fn transient_fault(choices: &mut Choices) -> Answer {
    let mut answer = match choices.below(5) {
        0 => Answer::Lost("connection reset".into()),
        1 => refusal(ErrorCode::SlowDown),
        2 => refusal(ErrorCode::Unavailable),
        _ => page(choices.among(&[429, 500, 502, 504])),
    };
    if let Answer::Reply { retry_after, .. } = &mut answer {
        let seconds = choices.among(&[None, Some(0), Some(1), Some(3), Some(21), Some(1000)]);
        *retry_after = seconds.map(Duration::from_secs);
    }
    answer
}

fn final_fault(choices: &mut Choices) -> Answer {
    use ErrorCode::*;
    let endings = [Contested, Denied, Cancelled, Locked, Expired, GuardRequired];
    match choices.below(4) {
        0 => refusal(choices.among(&endings)),
        1 => refusal(choices.among(&[InvalidRequest, DeliveryRefused, CrossSite, TooLarge])),
        2 => page(choices.among(&[200, 204, 302, 307, 403, 404])),
        _ => reply(200, choices.among(&[json!(null), json!([]), json!({}), json!({"status": 1})])),
    }
}

fn refusal(code: ErrorCode) -> Answer {
    reply(code.status(), json!({"error": code}))
}
