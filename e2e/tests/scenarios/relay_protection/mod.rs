//! Relay protection against a live phishing relay. Conformance requirements G1 to G11 cover the
//! basic cases.

mod another_device;
mod known_only;
mod networks;
mod nodes;
mod operator;
mod programs;
mod remembered;
mod trust;
mod verification_url;

use e2e::{Holder, RawLogin};
use serde_json::Value;

use crate::harness::{NewTab, Service, World};

/// An IP address on another network. The world's own requests, and so the phone's, come from
/// 127.0.0.1.
const ELSEWHERE: [u8; 4] = [127, 0, 0, 2];

/// Returns a login that `browser` has claimed with `cookies`, and the cookies that the claim set.
async fn claimed_from<'a>(
    world: &World,
    holder: &dyn Holder,
    browser: &'a Service,
    cookies: &str,
) -> (RawLogin<'a>, String) {
    let mut login = world.raw_login();
    login.authenticate(holder).await.is("200 authenticated");
    let mut login = login.at(browser);
    let cookies = login.claim_as(cookies).await.is("200 claimed").cookies();
    (login, cookies)
}

/// Returns how relay protection classifies a browser on another network that has `cookies`.
async fn trust_in(world: &World, holder: &dyn Holder, cookies: &str) -> Value {
    let browser = world.from(ELSEWHERE, false);
    claimed_from(world, holder, &browser, cookies).await.0.verdict().await["trust"].take()
}

/// Returns a new tab for the verification URL that the app is told.
async fn new_tab<'a>(login: &RawLogin<'_>, service: &'a Service, cookies: &str) -> NewTab<'a> {
    NewTab::new(service, login.verdict().await["address"].as_str().unwrap(), cookies)
}
