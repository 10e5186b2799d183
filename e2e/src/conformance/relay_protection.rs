//! Relay protection (`docs/protocol.md`, G1 to G11).

use serde_json::json;

use super::{Target, same, skip};
use crate::{NewTab, RawLogin, Reply, merged, race};

/// Returns a login that an unrecognised browser has claimed, the reply to that claim, and the path
/// of the verification URL.
async fn claim_as_unrecognised(target: &Target) -> (RawLogin<'_>, Reply, String) {
    let mut login = target.raw_login();
    login.authenticate(&*target.ann).await.is("200 authenticated");
    let claim = login.claim().await.is("200 claimed");
    let verdict = login.verdict().await;
    match (verdict["trust"].as_str(), verdict["address"].as_str()) {
        (None, _) => skip("this server has no guard"),
        (Some("near"), _) => skip("this server counts being near, and both devices are here"),
        (Some("stranger"), Some(address)) => (login, claim, address.into()),
        _ => panic!("expected a stranger with an address, got {verdict}"),
    }
}

pub async fn an_unrecognised_browser_is_not_approved_before_the_verification_url_is_opened(
    target: &Target,
) {
    let (mut login, claim, address) = claim_as_unrecognised(target).await;
    for guard in [true, false, true, false] {
        let approval = json!({"action": "approve", "digits": login.digits, "guard": guard});
        login.app_sends(approval).await.is("409 address_first");
    }
    let code = address.rsplit('/').next().unwrap_or_default();
    let length = code.chars().filter(char::is_ascii_alphanumeric).count();
    assert!(length <= 8, "expected at most 8 characters to type, got {length}");
    for reply in [claim, login.claim().await, login.finalize().await.is("200 pending")] {
        assert!(
            !format!("{reply:?}").contains(code),
            "expected the claimant not to learn the address, got {}",
            reply.body
        );
    }
}

pub async fn the_claiming_browser_goes_on_if_it_opens_the_verification_url(target: &Target) {
    let (login, claim, address) = claim_as_unrecognised(target).await;
    let line = claim.header("set-cookie").unwrap_or_default().to_lowercase();
    assert!(line.contains("httponly"), "expected an HttpOnly cookie, got {line:?}");
    NewTab::new(target, &address, &claim.cookies()).open().await.is("200 confirmed");
    let verdict = login.verdict().await;
    same(
        "trust and relayed",
        (&verdict["trust"], verdict["relayed"] == true),
        (&json!("opened"), false),
    );
    login.approve(&login.digits).await.is("200 approved");
    login.finalize().await.is("200 finalized");
}

pub async fn another_browser_at_the_verification_url_takes_over_the_login(target: &Target) {
    let (mut relay, claim, address) = claim_as_unrecognised(target).await;
    let mut tab = NewTab::new(target, &address, "");
    same("relayed", &tab.open().await.is("200 claimed")["relayed"], &json!(true));
    same("relayed, for the app", &relay.verdict().await["relayed"], &json!(true));
    assert!(tab.login.digits != relay.digits, "expected other digits, got the claimant's");

    relay.claim_as(&claim.cookies()).await.is("409 contested");
    relay.claim_with(json!({"action": "cancel"})).await.is("409 contested");
    target.onlooker_claims(&relay.session_id).await.is("409 contested");
    relay.approve(&tab.login.digits).await.is("200 approved");
    relay.finalize().await.is("409 contested");
    tab.login.finalize().await.is("200 finalized");
}

pub async fn a_verification_url_works_once_and_a_get_does_not_use_it_up(target: &Target) {
    let (login, _, address) = claim_as_unrecognised(target).await;
    let (path, code) = address.rsplit_once('/').unwrap();
    same("the page's status", target.get(&address).await.status, 200);
    NewTab::new(target, &format!("{path}/0000-0000"), "").open().await.is("410 expired");
    same("trust", &login.verdict().await["trust"], &json!("stranger"));

    let sloppy = code.to_lowercase().replace('-', "").replace('0', "o").replace('1', "l");
    let tabs = [(); 5].map(|()| NewTab::new(target, &format!("{path}/{sloppy}"), ""));
    let replies = race(tabs.iter().map(|tab| tab.sends(json!({})))).await;
    let mut summaries = Vec::from_iter(replies.iter().map(Reply::summary));
    summaries.sort();
    summaries.dedup_by(|one, other| one == other && one == "410 expired");
    same(
        "the replies to five at once",
        summaries,
        ["200 claimed", "410 expired"].map(String::from).into(),
    );
    let (tab, first) = tabs.iter().zip(&replies).find(|(_, reply)| reply.status == 200).unwrap();
    same("a repeat's digits", &tab.sends(json!({})).await["digits"], &first["digits"]);
}

pub async fn another_sites_page_cannot_open_a_verification_url(target: &Target) {
    let (login, claim, address) = claim_as_unrecognised(target).await;
    let tab = NewTab::new(target, &address, &claim.cookies());
    for headers in
        [json!({"origin": "https://other.example"}), json!({"sec-fetch-site": "same-site"})]
    {
        tab.sends(json!({"headers": headers})).await.is("403 cross_site");
    }
    same("trust", &login.verdict().await["trust"], &json!("stranger"));
}

/// Returns the cookies of a browser that Ann's account remembers.
async fn remembered_browser(target: &Target) -> String {
    let (login, claim, address) = claim_as_unrecognised(target).await;
    NewTab::new(target, &address, &claim.cookies()).open().await.is("200 confirmed");
    login.approve_as_mine(&login.digits).await.is("200 approved");
    login.finalize().await.is("200 finalized").cookies()
}

pub async fn a_browser_is_known_to_its_own_account_alone(target: &Target) {
    let cookies = remembered_browser(target).await;
    for (holder, trust, asks) in
        [(&target.ann, "known", false), (&target.mallory, "stranger", true)]
    {
        let mut login = target.raw_login();
        login.authenticate(&**holder).await.is("200 authenticated");
        same("other_account", login.claim_as(&cookies).await["other_account"] == true, asks);
        same("trust", &login.verdict().await["trust"], &json!(trust));
    }
}

pub async fn joining_changes_nothing_where_the_network_does_not_count(target: &Target) {
    // Both devices are here, so an unrecognised browser shows that the network does not count.
    let (login, ..) = claim_as_unrecognised(target).await;
    let joining = json!({"guard": true, "join_network": true});
    let status = login.app_sends(merged(json!({"action": "status"}), joining.clone())).await;
    let verdict = &status.is("200 claimed")["guard"];
    same(
        "trust and join_network",
        (&verdict["trust"], verdict["join_network"] == true),
        (&json!("stranger"), false),
    );
    let approval = merged(json!({"action": "approve", "digits": login.digits}), joining);
    login.app_sends(approval).await.is("409 address_first");
}

pub async fn the_browser_is_told_while_the_app_asks_for_no_digits(target: &Target) {
    let (login, claim, address) = claim_as_unrecognised(target).await;
    let poll = |seen: bool| login.finalize_with(json!({"wait": 25, "seen_address_first": seen}));
    same("address_first", &login.finalize().await["address_first"], &json!(true));
    let waiting = tokio::spawn(poll(true));
    NewTab::new(target, &address, &claim.cookies()).open().await.is("200 confirmed");
    let told = crate::soon("the long poll to end", waiting).await.unwrap().is("200 pending");
    same("address_first once the URL is opened", told["address_first"] == true, false);
}

pub async fn known_browsers_only_has_no_fallback(target: &Target) {
    for guard in [true, false] {
        let mut login = target.raw_login();
        login.authenticate(&*target.ann).await.is("200 authenticated");
        if login.claim().await.summary() != "410 browser_not_enrolled" {
            assert!(guard, "expected every such claim to be refused, got a claim that was not");
            skip("this server takes any browser");
        }
        for action in [json!({"action": "status"}), json!({"action": "approve", "digits": "00"})] {
            let request = merged(action, json!({"guard": guard}));
            login.app_sends(request).await.is("410 browser_not_enrolled");
        }
    }
}

pub async fn the_page_at_the_verification_url_follows_the_login(target: &Target) {
    let (login, claim, address) = claim_as_unrecognised(target).await;
    let mut tab = NewTab::new(target, &address, &claim.cookies());
    let again = json!({"follow": true, "following": login.session_id});
    tab.sends(again.clone()).await.is("410 expired");
    let following = tab.sends(json!({"follow": true})).await.is("200 following");
    same("the digits", following.text("digits"), login.digits.clone());
    NewTab::new(target, &address, &claim.cookies()).sends(again.clone()).await.is("410 expired");

    login.approve(&login.digits).await.is("200 approved");
    same("progress", &tab.sends(again).await["progress"], &json!("approved"));
    tab.login.note_claim(&tab.sends(json!({"take_over": true})).await.is("200 claimed"));
    same("same_browser", &login.finalize().await.is("409 contested")["same_browser"], &json!(true));
    tab.login.finalize().await.is("200 finalized");
}

pub async fn a_login_replaces_a_remembered_browsers_cookie(target: &Target) {
    let old = remembered_browser(target).await;
    let claimed_with = async |cookies: &str| {
        let mut login = target.raw_login();
        login.authenticate(&*target.ann).await.is("200 authenticated");
        login.claim_as(cookies).await.is("200 claimed");
        login
    };
    let login = claimed_with(&old).await;
    login.approve(&login.digits).await.is("200 approved");
    let new = login.finalize_with(json!({"headers": {"cookie": old}})).await.cookies();
    for (cookies, trust) in [(new, "known"), (old, "stranger")] {
        same("trust", &claimed_with(&cookies).await.verdict().await["trust"], &json!(trust));
    }
}
