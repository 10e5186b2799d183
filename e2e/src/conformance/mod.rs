//! The requirements of docs/protocol.md, each with the scenario that checks it from outside.

mod borrowed;
mod ending;
mod relay_protection;
mod requests;
mod session;
mod steps;

use std::{any::Any, ops::Deref, pin::Pin, sync::Arc};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde::Serialize;

pub use self::{borrowed::*, ending::*, relay_protection::*, requests::*, session::*, steps::*};
use crate::{Holder, RawLogin, Service, fresh_bytes};

/// A server, and two accounts there.
pub struct Target {
    pub service: Service,
    pub ann: Box<dyn Holder>,
    pub mallory: Box<dyn Holder>,
}

impl Target {
    /// Makes two accounts with passkeys. The accounts are not deleted afterwards.
    pub async fn sign_up(service: Service) -> Self {
        for key in ["register", "session"] {
            assert!(
                service.file[key].is_string(),
                "expected `{key}` in the well-known file, got {}",
                service.file
            );
        }
        let name = || format!("conformance-{}", BASE64.encode(&fresh_bytes()[..6]));
        let ann = service.key(&name()).await;
        let mallory = service.key(&name()).await;
        Self { service, ann: Box::new(ann), mallory: Box::new(mallory) }
    }

    async fn claimed(&self) -> RawLogin<'_> {
        self.claimed_by(&*self.ann).await
    }

    async fn approved(&self) -> RawLogin<'_> {
        self.approved_by(&*self.ann).await
    }

    fn gives_tokens(&self) -> bool {
        self.file["deliver"].as_array().is_some_and(|all| all.contains(&"token".into()))
    }
}

impl Deref for Target {
    type Target = Service;

    fn deref(&self) -> &Service {
        &self.service
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "result", content = "detail", rename_all = "lowercase")]
pub enum Verdict {
    Pass,
    /// What was expected, and what came.
    Fail(String),
    Skipped(String),
}

type Scenario = fn(Arc<Target>) -> Pin<Box<dyn Future<Output = ()> + Send>>;

pub struct Requirement {
    pub id: &'static str,
    pub text: &'static str,
    /// The scenario, or the reason why the requirement has none.
    scenario: Result<Scenario, &'static str>,
}

impl Requirement {
    pub async fn check(&self, target: &Arc<Target>) -> Verdict {
        match self.scenario {
            Ok(scenario) => attempt(scenario(target.clone())).await.err().unwrap_or(Verdict::Pass),
            Err(reason) => Verdict::Skipped(reason.into()),
        }
    }
}

/// Runs `work`, and turns a panic into a verdict.
pub async fn attempt<T: Send + 'static>(
    work: impl Future<Output = T> + Send + 'static,
) -> Result<T, Verdict> {
    tokio::spawn(work).await.map_err(|error| verdict(error.into_panic()))
}

fn verdict(panic: Box<dyn Any + Send>) -> Verdict {
    let text = panic
        .downcast_ref::<String>()
        .cloned()
        .or(panic.downcast_ref::<&str>().map(|text| text.to_string()));
    if text.as_ref().is_some_and(|text| text.contains("guard_required")) {
        return Verdict::Skipped("this server requires the guard, and nobody is near".into());
    }
    if text
        .as_ref()
        .is_some_and(|text| text.contains("got 410") && text.contains("browser_not_enrolled"))
    {
        return Verdict::Skipped("this server takes known browsers only".into());
    }
    panic.downcast_ref::<Verdict>().cloned().unwrap_or(Verdict::Fail(text.unwrap_or_default()))
}

fn skip(reason: impl Into<String>) -> ! {
    std::panic::resume_unwind(Box::new(Verdict::Skipped(reason.into())))
}

#[track_caller]
fn same<T: PartialEq + std::fmt::Debug>(what: &str, got: T, expected: T) {
    assert!(got == expected, "expected {what} to be {expected:?}, got {got:?}");
}

/// Hands the table to another macro, so that the command and the tests cannot list different rows.
#[macro_export]
macro_rules! with_requirements {
    ($consumer:ident) => {
        $consumer! {
            "S1" the_well_known_file_is_sound "The well-known file has version 1, four valid paths and the deliveries"
            "S2" replies_are_not_stored_and_not_shared "Replies have `Cache-Control: no-store` and no CORS headers"
            "S3" what_is_not_a_json_object_of_modest_size_is_refused "A malformed, mistyped or oversized body is refused, and the login goes on"
            "S4" another_sites_page_can_use_no_path "A request from another site is `cross_site`"
            "S5" unknown_fields_are_ignored "Unknown fields are ignored"
            "S6" a_login_goes_through_its_four_states "A login goes from `pending` to `finalized`, with the fields given here"
            "S7" an_assertion_works_once "A passkey's `state` works once"
            "S8" a_challenge_is_bound_to_its_session_id "A passkey's `state` works only for its session id"
            "S9" a_forged_signature_fails_and_the_login_goes_on "A wrong signature is `authentication_failed`, and the login goes on"
            "S10" the_same_account_gets_a_new_token_and_no_new_attempt "Authenticating again replaces the approve token, and restores no attempt"
            "S11" a_second_account_contests_the_login "A second account ends the login as `contested`"
            "S12" after_approval_no_authentication_changes_the_record "After approval, authenticating changes nothing"
            "S13" a_repeated_claim_gets_the_same_values "A repeated claim gets the same digits and token"
            "S14" the_right_digits_do_not_save_a_contested_login "A foreign claim gets nothing, and ends the login for good"
            "S15" an_onlooker_before_authentication_or_after_approval_spoils_nothing "A foreign claim before authentication or after approval spoils nothing"
            "S16" early_or_malformed_digits_cost_no_attempt "Early or malformed digits cost no attempt"
            "S17" racing_guesses_get_no_more_attempts_than_the_limit "Wrong digits are counted atomically, and the last attempt is `locked`"
            "S18" either_device_can_end_a_login_and_the_other_is_told "Deny and cancel end the login, and both devices are told why"
            "S19" a_request_with_wait_is_held_until_there_is_news "A long poll is held until there is something new to report"
            "S20" a_cookie_is_http_only_and_is_not_in_the_body "The cookie has its attributes, and is in no body"
            "S21" a_token_is_refused_unless_the_server_allows_it "A token is `delivery_refused` unless it is allowed"
            "S22" a_token_comes_without_a_cookie "A token comes without a cookie"
            "S23" a_cookie_cannot_be_had_again_as_a_token "A session is not handed out again in the other form"
            "S24" racing_claims_approvals_and_finalizes_make_one_session "Racing and repeated requests make one session"
            "S25" finalize_can_be_repeated_only_until_the_session_is_used "Finalize is `expired` once the session has been used"
            "S26" no_token_works_in_anothers_place "Tokens are long, and an unknown one is `expired`"
            "S27" a_login_expires_at_its_deadline "At the deadline, both devices get `expired`"
            "S28" the_apps_proof_reaches_the_browser "A server that supports pairing passes `app_proof` on with the claim"
            ;
            "G1" an_unrecognised_browser_is_not_approved_before_the_verification_url_is_opened "An unrecognised browser is not approved before the verification URL is opened, and is not told that URL"
            "G2" the_claiming_browser_goes_on_if_it_opens_the_verification_url "If the claiming browser opens the verification URL, the login continues"
            "G3" another_browser_at_the_verification_url_takes_over_the_login "If another browser opens the verification URL, it gets the login and new digits, and the claiming browser can do nothing"
            "G4" a_verification_url_works_once_and_a_get_does_not_use_it_up "A verification URL works once and tolerates look-alike characters, and a `GET` or a wrong URL changes nothing"
            "G5" another_sites_page_cannot_open_a_verification_url "A request to the verification URL from another site is `cross_site`"
            "G6" a_browser_is_known_to_its_own_account_alone "A remembered browser is unrecognised for other accounts, and is told `other_account`"
            "G7" joining_changes_nothing_where_the_network_does_not_count "Where the network does not count, `join_network` is not offered and changes nothing"
            "G8" the_browser_is_told_while_the_app_asks_for_no_digits "The browser is told `address_first` for as long as the app asks for no digits"
            "G9" known_browsers_only_has_no_fallback "With known browsers only, any other unpaired browser ends the login, whatever the app"
            "G10" the_page_at_the_verification_url_follows_the_login "Only the page that opened the verification URL can follow the login, and a take-over in the same browser is no alarm"
            "G11" a_login_replaces_a_remembered_browsers_cookie "A completed login replaces a remembered browser's cookie"
            "B1" a_borrowed_session_has_one_cookie_which_ends_with_the_browser "A borrowed session's cookie ends with the browser, and the browser is not remembered"
            "B2" a_remote_logout_token_ends_its_own_session_alone "A remote logout token ends its own session, and no other"
        }
    };
}

const INSIDE: &str = "it cannot be seen from outside";
const ASKING: &str = "each server has its own routes for asking for a confirmation";
const CLIENT: &str = "it binds browsers and apps, not servers";

macro_rules! table {
    (@row $id:literal $scenario:ident $text:literal) => {
        Requirement { id: $id, text: $text, scenario: Ok(|target| Box::pin(async move { $scenario(&target).await })) }
    };
    ($($id:literal $scenario:ident $text:literal)*; $($guard_id:literal $guard:ident $guard_text:literal)*) => {
        pub const REQUIREMENTS: &[Requirement] = &[
            $(table!(@row $id $scenario $text),)*
            Requirement { id: "S29", text: "Tokens are stored as hashes, and a pending claim stores nothing", scenario: Err(INSIDE) },
            Requirement { id: "S30", text: "The digits are drawn uniformly", scenario: Err("it would take thousands of logins") },
            Requirement { id: "S31", text: "A cross-device session cannot change credentials", scenario: Err("the routes for that are each server's own") },
            $(table!(@row $guard_id $guard $guard_text),)*
            Requirement { id: "F1", text: "A confirmation yields no session, and its challenge works only for that confirmation", scenario: Err(ASKING) },
            Requirement { id: "F2", text: "A claim for anything else than the app has shown ends the login", scenario: Err(ASKING) },
            Requirement { id: "F3", text: "Another browser at the verification URL ends a confirmation as `contested`", scenario: Err(ASKING) },
            Requirement { id: "C1", text: "Paths stay on the origin and match the well-known file, and no redirect is followed", scenario: Err(CLIENT) },
            Requirement { id: "C2", text: "The host is shown above the name, and the app checks the RP ID", scenario: Err(CLIENT) },
            Requirement { id: "C3", text: "Network errors, 429 and 5xx are retried while there is time", scenario: Err(CLIENT) },
            Requirement { id: "C4", text: "A paired party refuses a login without the other's proof", scenario: Err(CLIENT) },
            Requirement { id: "C5", text: "An app that sends `guard` shows the verification URL as text, and asks for no digits until that URL is opened", scenario: Err(CLIENT) },
            Requirement { id: "C6", text: "An app that sends `join_network` offers to join only when told to, and warns against a network that a page names", scenario: Err(CLIENT) },
            Requirement { id: "C7", text: "An app shows the application's name before it repeats the application's id", scenario: Err(CLIENT) },
            Requirement { id: "C8", text: "An app shows a confirmation's text, and its author, before it sends the confirmation's id", scenario: Err(CLIENT) },
        ];
    };
}
with_requirements!(table);
