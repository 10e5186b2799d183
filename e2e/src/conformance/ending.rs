//! The ways in which a login ends early.

use std::time::Duration;

use crosslogin_protocol::Clock;
use crosslogin_sim_kit::SystemClock;
use serde_json::json;

use super::{Target, same, skip};
use crate::{race, wrong};

/// The longest deadline that is worth waiting for, in seconds.
const MAX_DEADLINE: u64 = 15;

pub async fn a_second_account_contests_the_login(target: &Target) {
    let mut login = target.claimed().await;
    login.authenticate(&*target.mallory).await.is("409 contested");
    login.approve(&login.digits).await.is("409 contested");
    login.finalize().await.is("409 contested");
}

pub async fn the_right_digits_do_not_save_a_contested_login(target: &Target) {
    for onlooker_first in [true, false] {
        let mut login = target.raw_login();
        login.authenticate(&*target.ann).await.is("200 authenticated");
        if !onlooker_first {
            login.claim().await.is("200 claimed");
        }
        let onlooker = target.onlooker_claims(&login.session_id).await.is("409 contested");
        same("the onlooker's digits", onlooker["digits"].as_str(), None);
        login.approve(if onlooker_first { "00" } else { &login.digits }).await.is("409 contested");
        login.authenticate(&*target.ann).await.is("409 contested");
        login.claim().await.is("409 contested");
    }
}

pub async fn an_onlooker_before_authentication_or_after_approval_spoils_nothing(target: &Target) {
    let mut login = target.raw_login();
    target.onlooker_claims(&login.session_id).await.is("409 contested");
    login.authenticate(&*target.ann).await.is("200 authenticated");
    login.claim().await.is("200 claimed");
    login.approve(&login.digits).await.is("200 approved");
    target.onlooker_claims(&login.session_id).await.is("409 contested");
    login.finalize().await.is("200 finalized");
}

pub async fn racing_guesses_get_no_more_attempts_than_the_limit(target: &Target) {
    let login = target.claimed().await;
    let replies = race((0..30).map(|_| login.approve(&wrong(&login.digits)))).await;
    let (forgiven, locked): (Vec<_>, Vec<_>) =
        replies.into_iter().partition(|reply| reply.summary() == "403 wrong_digits");
    let mut left: Vec<_> = forgiven.iter().map(|reply| reply["attempts_left"].as_u64()).collect();
    left.sort();
    same("attempts_left, over all guesses,", left, (1..=forgiven.len() as u64).map(Some).collect());
    locked.into_iter().for_each(|reply| drop(reply.is("410 locked")));
    login.approve(&login.digits).await.is("410 locked");
    login.finalize().await.is("410 locked");
}

pub async fn either_device_can_end_a_login_and_the_other_is_told(target: &Target) {
    let login = target.claimed().await;
    login.app_sends(json!({"action": "deny"})).await.is("200 denied");
    login.approve(&login.digits).await.is("410 denied");
    login.finalize().await.is("410 denied");

    let login = target.claimed().await;
    login.claim_with(json!({"action": "cancel"})).await.is("200 cancelled");
    login.approve(&login.digits).await.is("410 cancelled");
    login.finalize().await.is("410 cancelled");
}

pub async fn a_login_expires_at_its_deadline(target: &Target) {
    let clock = SystemClock::default();
    let mut login = target.raw_login();
    let seconds = login.authenticate(&*target.ann).await.is("200 authenticated")["expires_in"]
        .as_u64()
        .unwrap_or(0);
    if seconds > MAX_DEADLINE {
        skip(format!(
            "the deadline is {seconds} s away; set it to {MAX_DEADLINE} s or less to check this"
        ));
    }
    clock.sleep_until(clock.now() + Duration::from_millis(seconds * 1000 + 1100)).await;
    login.claim().await.is("410 expired");
    login.approve("00").await.is("410 expired");
}
