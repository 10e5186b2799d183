//! Random requests against the server's record, checked from outside by what the replies say.

use std::time::Duration;

use crosslogin_protocol::{
    ClaimToken, ErrorCode, Refusal, Timestamp,
    message::{Account, ApproveReply, ClaimReply, Claimed},
    server::{self, Arrival, Device, Finalization, Login, Rules},
};
use proptest::prelude::*;
use rand::{SeedableRng, rngs::StdRng};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const RUNNING: [&str; 3] = ["authenticated", "claimed", "approved"];

#[derive(Clone, Copy, Debug)]
enum Step {
    Authenticate(&'static str),
    Claim,
    ForeignClaim,
    Cancel,
    RightDigits,
    WrongDigits,
    Deny,
    Revoke,
    Finalize,
    Wait(u64),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        6 => Just(Step::Authenticate("ann")),
        1 => Just(Step::Authenticate("bob")),
        8 => Just(Step::Claim),
        1 => Just(Step::ForeignClaim),
        1 => Just(Step::Cancel),
        6 => Just(Step::RightDigits),
        5 => Just(Step::WrongDigits),
        1 => Just(Step::Deny),
        1 => Just(Step::Revoke),
        8 => Just(Step::Finalize),
        3 => (1..100_u64).prop_map(Step::Wait),
    ]
}

/// The record, and what its parties have been told.
struct Run {
    record: Option<Login>,
    now: Timestamp,
    rng: StdRng,
    claim_token: ClaimToken,
    approve_token: Value,
    claimed: Option<Claimed>,
    approved: bool,
    disturbed: bool,
    wrong_guesses: u8,
    sessions: u8,
}

fn message<T: DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

impl Run {
    fn new() -> Self {
        let mut rng = StdRng::seed_from_u64(1);
        Self {
            record: None,
            now: Timestamp::from_millis(0),
            claim_token: ClaimToken::random(&mut rng),
            rng,
            approve_token: json!(""),
            claimed: None,
            approved: false,
            disturbed: false,
            wrong_guesses: 0,
            sessions: 0,
        }
    }

    fn take(&mut self, step: Step) -> Result<(), Refusal> {
        let rules = Rules::default();
        let id = self.claim_token.session_id();
        let shown = self.claimed.as_ref().map_or("00".into(), |claimed| claimed.digits.to_string());
        match step {
            Step::Wait(seconds) => self.now = self.now + Duration::from_secs(seconds),
            Step::Authenticate(name) => {
                let other = self.record.as_ref().is_some_and(|login| login.account().id != name);
                self.disturbed |= other && !self.approved;
                let account = Arrival::new(Account { id: name.into(), name: name.into() });
                let record = &mut self.record;
                let rng = &mut self.rng;
                let reply = server::authenticate(record, id, &account, &rules, self.now, rng)?;
                assert!(!other, "a second account was let in");
                self.approve_token = json!(reply.approve_token);
            }
            Step::Claim => {
                if let ClaimReply::Claimed(claimed) = self.claim(json!(self.claim_token), None)? {
                    let first = self.claimed.get_or_insert(claimed.clone());
                    assert_eq!(first.digits, claimed.digits);
                    assert_eq!(first.finalize_token.hash(), claimed.finalize_token.hash());
                }
            }
            Step::ForeignClaim => {
                self.disturbed |= self.record.is_some() && !self.approved;
                assert!(self.claim(json!("A".repeat(43)), None).is_err());
            }
            Step::Cancel => {
                self.claim(json!(self.claim_token), Some("cancel"))?;
                self.disturbed |= self.record.is_some();
            }
            Step::RightDigits => {
                let reply = self.app_sends("approve", &shown)?;
                self.approved |= matches!(reply, ApproveReply::Approved { .. });
            }
            Step::WrongDigits => {
                let other = if shown == "13" { "31" } else { "13" };
                let refusal = self.app_sends("approve", other).unwrap_err();
                let running = self.record.as_ref().is_some_and(|login| login.deadline() > self.now);
                self.wrong_guesses += u8::from(self.claimed.is_some() && !self.approved && running);
                return Err(refusal);
            }
            Step::Deny => {
                self.app_sends("deny", "")?;
                self.disturbed = true;
            }
            Step::Revoke => {
                self.record.iter_mut().for_each(Login::revoke);
                self.disturbed |= self.record.is_some();
            }
            Step::Finalize => {
                let (Some(login), Some(claimed)) = (&mut self.record, &self.claimed) else {
                    return Ok(());
                };
                let request =
                    json!({"finalize_token": claimed.finalize_token, "deliver": "cookie"});
                if let Finalization::First(proof) =
                    login.finalize(&message(request), &rules, self.now)?
                {
                    assert!(self.approved && !self.disturbed && self.now < login.deadline());
                    assert!(self.wrong_guesses < rules.digit_attempts);
                    login.issued(&proof);
                    self.sessions += 1;
                }
            }
        }
        Ok(())
    }

    fn claim(&mut self, token: Value, action: Option<&str>) -> Result<ClaimReply, Refusal> {
        let id = self.claim_token.session_id();
        let request = message(json!({"session_id": id, "claim_token": token, "action": action}));
        let browser = Device { description: String::new(), network: None };
        server::claim(
            &mut self.record,
            &request,
            || browser,
            &Rules::default(),
            self.now,
            &mut self.rng,
        )
    }

    fn app_sends(&mut self, action: &str, digits: &str) -> Result<ApproveReply, Refusal> {
        let request =
            json!({"approve_token": self.approve_token, "action": action, "digits": digits});
        let login = self.record.as_mut().ok_or(ErrorCode::Expired)?;
        login.approve(&message(request), &Rules::default(), self.now)
    }

    fn is_over(&self) -> bool {
        self.record.as_ref().is_some_and(|login| {
            let running = RUNNING.contains(&login.state_name());
            !running || login.deadline() <= self.now
        })
    }
}

#[test]
fn a_record_says_whether_it_is_finalized_and_why_it_ended() {
    use Step::*;
    for (steps, is_finalized, end_reason) in [
        (&[RightDigits][..], false, None),
        (&[RightDigits, Finalize], true, None),
        (&[RightDigits, Finalize, Revoke], true, None),
        (&[RightDigits, Revoke, Finalize], false, Some(ErrorCode::Expired)),
        (&[ForeignClaim], false, Some(ErrorCode::Contested)),
        (&[Deny], false, Some(ErrorCode::Denied)),
        (&[WrongDigits, WrongDigits], false, Some(ErrorCode::Locked)),
        (&[Wait(121), RightDigits], false, None),
    ] {
        let mut run = Run::new();
        for &step in [Authenticate("ann"), Claim].iter().chain(steps) {
            let _ = run.take(step);
        }
        let login = run.record.unwrap();
        assert_eq!(login.is_finalized(), is_finalized, "{steps:?}");
        assert_eq!(login.end_reason(), end_reason, "{steps:?}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(1024))]

    #[test]
    fn one_undisturbed_approval_gives_at_most_one_session_and_an_end_is_for_good(
        steps in prop::collection::vec(step(), 1..24),
    ) {
        let mut run = Run::new();
        for step in steps {
let before = run.record.clone();
let was_over = run.is_over();
            let was_expired = before.as_ref().is_some_and(|login| RUNNING.contains(&login.state_name()));
            let _ = run.take(step);
            prop_assert!(run.sessions <= 1);
            // A revocation may store `expired` in a record that had only passed its deadline.
            let written_down = matches!(step, Step::Revoke) && was_expired;
            prop_assert!(!was_over || written_down || run.record == before, "{step:?} changed a login that was over");
            prop_assert!(!was_over || run.is_over());
            prop_assert_eq!(&message::<Option<Login>>(json!(run.record)), &run.record);
        }
    }

    #[test]
    fn a_login_that_is_not_over_can_always_be_finished(steps in prop::collection::vec(step(), 0..12)) {
        let mut run = Run::new();
        run.take(Step::Authenticate("ann")).unwrap();
        for step in steps {
            let _ = run.take(step);
        }
        if !run.is_over() {
            for step in [Step::Claim, Step::RightDigits, Step::Finalize] {
                prop_assert_eq!(run.take(step), Ok(()));
            }
            prop_assert_eq!(run.sessions, 1);
        }
    }
}
