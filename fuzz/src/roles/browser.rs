//! The browser's role, from the well-known file or a verification URL to the end of the login.

use crosslogin_protocol::{
    ClaimToken,
    browser::{Advance, Browser, Event, Finalized, Plan},
    exchange::{Answer, Failure, PATIENCE},
    message::Delivery,
    well_known::{self, WellKnown},
};
use serde_json::{Value, json};

use super::{Choices, ORIGIN, answers, stage::Stage};

const CLAIM_TOKEN: &str = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8";
const PAIRING: &str = "crosslogin-pair:v=1&k=KIwCJTlkEVqH3L0m2WbKEAvHKbkUYzRHUW-mfDYZ970";

pub(super) fn check(choices: &mut Choices) {
    let deliver = choices.among(&[Delivery::Cookie, Delivery::Token]);
    let advance = choices.among(&[Advance::Auto, Advance::Manual]);
    let paths = serde_json::from_value(paths()).unwrap();
    let mut plan = Plan::new(ORIGIN.parse().unwrap(), paths, deliver, advance);
    plan.asks = choices.flag();
    plan.pairings.extend(choices.flag().then(|| PAIRING.parse().unwrap()));
    let at_address = choices.below(4) == 3;
    let setup = json!({
        "paths": plan.paths, "deliver": deliver, "manual": advance == Advance::Manual,
        "asks": plan.asks, "pairings": plan.pairings, "atAddress": at_address,
        "claimToken": CLAIM_TOKEN,
    });

    let mut stage = Stage::new();
    let file = if at_address { Ok(()) } else { fetch_file(&plan, &mut stage, choices) };
    let outcome = file.and_then(|()| log_in(&plan, at_address, &mut stage, choices));
    let code = |failure: Failure| {
        if failure == Failure::NotScanned { "not_scanned" } else { failure.code() }
    };
    stage.note(json!({"end": outcome.unwrap_or_else(|failure| code(failure).into())}));
    stage.compare("browser", setup, |trace| align(trace, at_address));
}

fn paths() -> Value {
    json!({"login": "/login", "claim": "/claim", "approve": "/approve", "finalize": "/finalize"})
}

fn fetch_file(plan: &Plan, stage: &mut Stage, choices: &mut Choices) -> Result<(), Failure> {
    let deadline = stage.now + PATIENCE;
    loop {
        let answer = file(choices);
        let request = json!({"at": stage.now.millis(), "path": well_known::PATH, "body": null});
        stage.answer(request, &answer, 0);
        match WellKnown::read(&answer) {
            Ok(file) => return file.map_or(Ok(()), |file| file.admits(&plan.paths, plan.deliver)),
            Err(fault) => stage.now = fault.retry_at(stage.now, deadline)?,
        }
    }
}

fn log_in(
    plan: &Plan,
    at_address: bool,
    stage: &mut Stage,
    choices: &mut Choices,
) -> Result<Value, Failure> {
    let token: ClaimToken = serde_json::from_value(CLAIM_TOKEN.into()).unwrap();
    let proof = plan
        .pairings
        .first()
        .and_then(|pairing| pairing.app_proof(&plan.origin, token.session_id()));
    let mut browser = match at_address {
        true => Browser::at_address(plan.clone(), plan.paths.claim.clone(), token, stage.now),
        false => Browser::new(plan.clone(), token, stage.now),
    };
    if !at_address {
        stage.note(json!({"link": browser.link().to_string()}));
    }
    // After a relay warning or an account confirmation, Rust repeats the claim, while JavaScript
    // keeps the first reply.
    let mut repeated = None;
    let mut relayed = false;
    loop {
        browser.press(stage.now);
        let call = browser.next_call().unwrap();
        let request = stage.reach(&call);
        let answer = if call.body["action"] == "cancel" {
            stage.note(request);
            Answer::Lost(String::new())
        } else if let Some(answer) = repeated.take() {
            answer
        } else {
            let (answer, seconds) = match (call.path == plan.paths.claim, at_address) {
                (true, true) => (opened(choices, stage.now.millis() == 0), 0),
                (true, false) => (
                    answers::any(choices, |choices| claim(choices, json!(proof))),
                    reply_delay(choices),
                ),
                (false, _) => {
                    (answers::any(choices, |choices| finalize(choices, plan)), reply_delay(choices))
                }
            };
            stage.answer(request, &answer, seconds);
            answer
        };
        match browser.receive(&answer, stage.now) {
            Some(Event::Digits { digits, account_hint }) => {
                stage.note(json!({"digits": digits, "hint": account_hint, "relayed": relayed}));
            }
            Some(Event::OtherAccount { account_hint }) => {
                stage.note(json!({"otherAccount": account_hint}));
                repeated = Some(answer);
            }
            Some(Event::Relayed) => {
                repeated = Some(answer);
                relayed = true;
            }
            Some(Event::NotYet) => stage.note(json!("not yet")),
            Some(Event::Confirmed) => return Ok(json!("confirmed")),
            Some(Event::Done(outcome)) => return outcome.map(for_the_page),
            _ => {}
        }
    }
}

fn reply_delay(choices: &mut Choices) -> u64 {
    choices.among(&[0, 1, 2, 9, 25])
}

fn for_the_page(Finalized { account, redirect, token, .. }: Finalized) -> Value {
    match token {
        Some(token) => json!({"token": token, "account": account}),
        None => json!({"destination": redirect.map_or("/".into(), |path| path.to_string())}),
    }
}

fn file(choices: &mut Choices) -> Answer {
    let mut file = paths();
    file["version"] = json!(1);
    file["deliver"] = json!(["cookie", "token", "future"]);
    match choices.below(16) {
        0..=8 => {}
        9 | 10 => return answers::page(choices.among(&[404, 200, 301, 401, 403, 410])),
        11 => return answers::transient_fault(choices),
        12 => file = choices.among(&[json!(null), json!([]), json!(1), json!("")]),
        13 => file["version"] = choices.among(&[json!(2), json!("1"), json!(null)]),
        14 => file["deliver"] = choices.among(&[json!(["cookie"]), json!([]), json!("token")]),
        _ => {
            let role = choices.among(&["login", "claim", "approve", "finalize"]);
            let forms = ["/a/../", "/a/", "//", "", "/#", "https://shop.example/"];
            file[role] = json!(format!("{}{role}", choices.among(&forms)));
        }
    }
    answers::reply(200, file)
}

fn claim(choices: &mut Choices, proof: Value) -> Answer {
    let body = match choices.below(8) {
        0..=3 => {
            let mut body = claimed(choices);
            let given = choices.among(&[&proof, &proof, &json!(null), &json!(CLAIM_TOKEN)]).clone();
            // A reply gets at most one defect, since with two the roles would report different
            // errors.
            body["app_proof"] = if body["digits"] == "07" { given } else { proof };
            body
        }
        4..=6 => json!({"status": "pending", "interval": interval(choices)}),
        _ => json!({"status": "finalized", "account": {"id": "1", "name": "Ann"}}),
    };
    answers::reply(200, body)
}

/// Picks an answer from the verification URL. Only the first attempt can fail transiently, since
/// the two roles retry for different times here.
fn opened(choices: &mut Choices, is_first: bool) -> Answer {
    match choices.below(8) {
        0..=4 => {
            let mut body = claimed(choices);
            body["relayed"] = json!(choices.flag());
            answers::reply(200, body)
        }
        5 if is_first => Answer::Lost("connection reset".into()),
        6 => answers::reply(410, json!({"error": "expired"})),
        _ => answers::reply(200, json!({"status": "confirmed"})),
    }
}

fn claimed(choices: &mut Choices) -> Value {
    let digits = match choices.below(8) {
        7 => choices.among(&[json!("7"), json!("042"), json!("４２"), json!("42\n"), json!(42)]),
        _ => json!("07"),
    };
    json!({
        "status": "claimed", "digits": digits, "finalize_token": "finalize", "account_hint": "A•••",
        "expires_in": answers::expires_in(choices), "other_account": choices.flag(),
    })
}

fn finalize(choices: &mut Choices, plan: &Plan) -> Answer {
    let mut body = json!({"status": "finalized", "account": {"id": "1", "name": "Ann"}});
    match choices.below(8) {
        0..=3 => {
            let interval = interval(choices);
            let expires_in = answers::expires_in(choices);
            body = json!({"status": "pending", "interval": interval, "expires_in": expires_in});
        }
        4 => body = claimed(choices),
        _ => {
            body["token"] = json!(choices.among(&[Some("session"), None]));
            let addresses = [None, Some("/a/../é#b"), Some("//evil.example"), Some("/.//evil")];
            if plan.deliver == Delivery::Cookie {
                body["redirect"] = json!(choices.among(&addresses));
            }
        }
    }
    answers::reply(200, body)
}

fn interval(choices: &mut Choices) -> u64 {
    choices.among(&[2, 1, 5, 60, 1000])
}

fn align(trace: &mut Vec<Value>, at_address: bool) {
    let has = |key| trace.iter().any(|entry| entry.get(key).is_some());
    let has_link = has("link");
    let has_digits = has("digits");
    for entry in trace.iter_mut() {
        // The verification URL needs no `session_id` or `wait`, but Rust sends both.
        if at_address && entry["path"] == "/claim" {
            let body = entry["body"].as_object_mut().unwrap();
            body.retain(|key, _| key != "session_id" && key != "wait");
        }
        // The roles refuse a malformed path in the well-known file with different error codes.
        if !at_address && !has_link && entry["end"] == "invalid_reply" {
            entry["end"] = "unlisted_path".into();
        }
    }
    // Until the verification URL has been opened, there is nothing to cancel.
    trace.retain(|entry| has_digits || !at_address || entry["body"]["action"] != "cancel");
}
