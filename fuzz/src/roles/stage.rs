//! The virtual clock, and the trace of the Rust role's inputs and outputs. js/stage.js is the
//! JavaScript counterpart.

use std::time::Duration;

use crosslogin_protocol::{
    Timestamp,
    exchange::{Answer, Call, Fault},
};
use serde_json::{Value, json};

use crate::node::ask;

pub(super) struct Stage {
    pub(super) now: Timestamp,
    steps: Vec<Value>,
    trace: Vec<Value>,
    /// The length of the trace at the latest answer, if that answer was a transient fault.
    transient_fault_at: Option<usize>,
}

impl Stage {
    pub(super) fn new() -> Self {
        let now = Timestamp::from_millis(0);
        Self { now, steps: Vec::new(), trace: Vec::new(), transient_fault_at: None }
    }

    pub(super) fn note(&mut self, entry: Value) {
        self.trace.push(entry);
    }

    /// Waits until the call is due, and gives its entry for the trace.
    pub(super) fn reach(&mut self, call: &Call) -> Value {
        self.now = self.now.max(call.not_before);
        json!({"at": self.now.millis(), "path": call.path, "body": call.body})
    }

    /// Gives `answer` to the request, `seconds` later.
    pub(super) fn answer(&mut self, request: Value, answer: &Answer, seconds: u64) {
        let reply = match answer {
            Answer::Lost(_) => Value::Null,
            Answer::Reply { status, retry_after, body } => json!({
                "status": status, "retryAfter": retry_after.map(|delay| delay.as_secs()),
                "text": String::from_utf8_lossy(body),
            }),
        };
        let action = &request["body"]["action"];
        let timed = !request["at"].is_null();
        self.steps
            .push(json!({"action": action, "timed": timed, "seconds": seconds, "reply": reply}));
        self.note(request);
        self.now = self.now + Duration::from_secs(seconds);
        let is_transient = matches!(answer.read::<Value>(), Err(Fault::Transient { .. }));
        self.transient_fault_at = is_transient.then_some(self.trace.len());
    }

    /// Records that the person decides during the app's long poll.
    pub(super) fn decide(&mut self, decision: Value) {
        self.steps.push(json!({"action": "status", "decision": decision}));
    }

    /// Has the JavaScript `role` replay the steps, and compares the traces. `align` removes the
    /// intended differences.
    pub(super) fn compare(self, role: &str, setup: Value, align: impl Fn(&mut Vec<Value>)) {
        let script = json!({"setup": setup, "steps": self.steps});
        let mut theirs: Vec<Value> = serde_json::from_value(ask(role, script.clone())).unwrap();
        let mut ours = self.trace;
        if let Some(length) = self.transient_fault_at {
            // Time ran out. A page may have been suspended, so JavaScript asks once more, and then
            // tries to cancel.
            let rest = theirs.split_off(length.min(theirs.len()));
            let outcome = rest.last().and_then(|entry| entry["end"].as_str());
            let has_given_up = matches!(outcome, Some("unavailable" | "slow_down"));
            let calls = rest.iter().filter(|entry| entry.get("path").is_some());
            let tries = calls.filter(|call| call["body"]["action"] != "cancel").count();
            assert!(has_given_up && tries <= 1, "{script}\nJavaScript goes on: {}", json!(rest));
            ours.truncate(length);
        }
        align(&mut ours);
        align(&mut theirs);
        assert!(ours == theirs, "{script}\nRust: {}\nJavaScript: {}", json!(ours), json!(theirs));
    }
}
