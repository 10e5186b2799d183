//! The app's role, from `authenticated` to the approval.

use crosslogin_protocol::{
    Link,
    app::{App, Decision, Event},
    exchange::Answer,
};
use serde_json::{Value, json};

use super::{Choices, ORIGIN, answers, stage::Stage};

/// The state of the server's record, which never goes back.
#[derive(Clone, Copy)]
enum Record {
    Unclaimed,
    Unprotected,
    Trusted(&'static str),
    Unrecognised(&'static str),
    Opened { relayed: bool },
}

pub(super) fn check(choices: &mut Choices) {
    let guard = choices.flag();
    let expires_in = answers::expires_in(choices);
    let link = format!("{ORIGIN}/login#v=1&s={}&a=/approve", "A".repeat(43));
    let authenticated = json!({
        "approve_token": "approve", "expires_in": expires_in, "account": {"id": "1", "name": "Ann"},
    });
    let link = link.parse::<Link>().unwrap();
    let mut stage = Stage::new();
    let app = App::new(&link, serde_json::from_value(authenticated).unwrap(), stage.now);
    let outcome = run_role(if guard { app.guarded() } else { app }, guard, &mut stage, choices);
    stage.note(json!({"end": outcome}));
    stage.compare("app", json!({"guard": guard, "expiresIn": expires_in}), |trace| align(trace));
}

fn run_role(mut app: App, guard: bool, stage: &mut Stage, choices: &mut Choices) -> &'static str {
    let mut record = Record::Unclaimed;
    let mut asks_for_digits = false;
    // JavaScript's long poll stays open during a decision, so it is older than the poll that Rust
    // resumes.
    let mut is_resumed = false;
    loop {
        let mut request = stage.reach(&app.next_call().unwrap());
        let (answer, seconds) = if !app.awaits_decision() {
            let is_denial = request["body"]["action"] == "deny";
            (
                answers::any(choices, |choices| decided(choices, is_denial)),
                choices.among(&[0, 1, 9]),
            )
        } else if let Some((decision, fields)) = decision(choices, asks_for_digits) {
            stage.decide(fields);
            app.decide(decision, stage.now);
            is_resumed = true;
            continue;
        } else {
            let answer = answers::any(choices, |choices| status(choices, &mut record, guard));
            let seconds = choices.among(&[0, 1, 2, 25]);
            if std::mem::take(&mut is_resumed) {
                request["at"] = Value::Null;
                (answer, seconds.max(2))
            } else {
                (answer, seconds)
            }
        };
        stage.answer(request, &answer, seconds);
        let event = app.receive(&answer, stage.now);
        asks_for_digits |= matches!(event, Some(Event::Claimed(_) | Event::Relayed(_)));
        stage.note(match event {
            Some(Event::Claimed(browser)) => json!({"claim": browser, "relayed": false}),
            Some(Event::Relayed(browser)) => json!({"claim": browser, "relayed": true}),
            Some(Event::Address(path)) => json!({"address": format!("{ORIGIN}{path}")}),
            Some(Event::WrongDigits { attempts_left }) => json!({"attemptsLeft": attempts_left}),
            Some(Event::Done(outcome)) => {
                return outcome.map_or_else(|failure| failure.code(), |()| "approved");
            }
            _ => continue,
        });
    }
}

/// Picks the person's decision, if any. The phone page has no field for the digits until it asks
/// for them.
fn decision(choices: &mut Choices, asks_for_digits: bool) -> Option<(Decision, Value)> {
    match choices.below(16) {
        15 => Some((Decision::Deny, json!({"action": "deny"}))),
        8.. if asks_for_digits => {
            let digits = "07".parse().unwrap();
            let allow_enrolment = choices.flag();
            let fields =
                json!({"action": "approve", "digits": digits, "allow_enrolment": allow_enrolment});
            Some((Decision::Approve { digits, allow_enrolment }, fields))
        }
        _ => None,
    }
}

fn decided(choices: &mut Choices, is_denial: bool) -> Answer {
    if is_denial {
        answers::reply(200, json!({"status": "denied"}))
    } else if choices.flag() {
        answers::reply(403, json!({"error": "wrong_digits", "attempts_left": choices.below(3) + 1}))
    } else {
        answers::reply(200, json!({"status": "approved", "expires_in": 120}))
    }
}

fn status(choices: &mut Choices, record: &mut Record, guard: bool) -> Answer {
    *record = match (choices.below(8), *record) {
        (7, _) => {
            let status = choices.among(&["approved", "finalized"]);
            return answers::reply(200, json!({"status": status, "expires_in": 120}));
        }
        (0..=3, Record::Unclaimed) if !guard => Record::Unprotected,
        (0..=3, Record::Unclaimed) => choices.among(&[
            Record::Unrecognised("/go/7K2M-XH9D"),
            Record::Unrecognised("/a/../go/7K2M-XH9D"),
            Record::Unrecognised("//evil.example"),
            Record::Unrecognised(""),
            Record::Trusted("near"),
            Record::Trusted("known"),
            Record::Trusted("paired"),
            Record::Unprotected,
        ]),
        (0..=3, Record::Unrecognised(_)) => Record::Opened { relayed: choices.flag() },
        (_, same) => same,
    };
    let mut verdict = match *record {
        Record::Unclaimed => return answers::reply(200, json!({"status": "unclaimed"})),
        Record::Unprotected => Value::Null,
        Record::Trusted(trust) => json!({"trust": trust}),
        Record::Unrecognised(address) => json!({"trust": "stranger", "address": address}),
        Record::Opened { relayed } => json!({"trust": "opened", "relayed": relayed}),
    };
    let browser = json!({"description": "Firefox on Linux", "same_network": choices.flag()});
    let mut body = json!({"status": "claimed", "browser": browser});
    if !verdict.is_null() {
        verdict["expires_in"] = answers::expires_in(choices).into();
        body["guard"] = verdict;
    }
    answers::reply(200, body)
}

/// Removes `seen_trust` from decisions, where Rust sends it but it has no effect.
fn align(trace: &mut [Value]) {
    let bodies = trace.iter_mut().filter_map(|entry| entry.get_mut("body")?.as_object_mut());
    for body in bodies.filter(|body| body["action"] != "status") {
        body.remove("seen_trust");
    }
}
