//! How a browser comes to be remembered, and how it is forgotten.

use serde_json::{Value, json};

use super::{ELSEWHERE, claimed_from, new_tab, trust_in};
use crate::{
    access::{END_OTHERS, invite, open},
    accounts::{act, add_passkey, remove, show},
    harness::{Key, Reply, World, race},
};

const DAY: u64 = 24 * 3600;

/// Returns the reply's remembered-browser cookie, without the session cookie.
fn remembered_cookie(reply: &Reply) -> String {
    reply.cookies().split("; ").nth(1).unwrap().into()
}

#[tokio::test]
async fn a_same_device_login_remembers_a_browser_for_ninety_days_by_an_opaque_cookie() {
    let world = World::behind_tls("https://shop.example").await;
    let ann = world.key("Ann").await;
    let reply = world.signed_in(&ann, "").await;
    let line = reply.headers.get_all("set-cookie").iter().nth(1).unwrap().to_str().unwrap();
    let (value, attributes) =
        line.strip_prefix("__Host-crosslogin-known=").unwrap().split_once("; ").unwrap();
    assert_eq!(
        (value.len(), attributes),
        (43, "HttpOnly; SameSite=Lax; Secure; Path=/; Max-Age=7776000")
    );
    assert!(!world.stores(value).await);
    assert_eq!(world.owner(value).await, None);

    let session = show(&world, reply.cookie()).await.body["sessions"][0]["id"].take();
    world.post_as(&reply.cookies(), "logout", json!({})).await;
    // The session has ended already, so ending it again does not forget the browser.
    act(
        &world,
        &world.cross_device(&ann, false).await,
        json!({"action": "end_session", "id": session}),
    )
    .await;
    world.clock.advance(90 * DAY - 1);
    assert_eq!(trust_in(&world, &ann, &remembered_cookie(&reply)).await, "known");
    world.clock.advance(1);
    assert_eq!(trust_in(&world, &ann, &remembered_cookie(&reply)).await, "stranger");
    let listed = show(&world, &world.sign_in(&ann).await).await;
    assert_eq!(listed["browsers"].as_array().unwrap().len(), 1);
}

#[tokio::test]
async fn only_the_my_computer_option_remembers_a_browser_and_a_lost_reply_does_not_undo_it() {
    let world = World::with(|server| server.danger_allow_token(true)).await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    for (mine, deliver, trust) in
        [(false, "cookie", "stranger"), (true, "cookie", "known"), (true, "token", "known")]
    {
        let (login, mark) = claimed_from(&world, &ann, &far, "").await;
        new_tab(&login, &far, &mark).await.open().await.is("200 confirmed");
        login
            .app_sends(
                json!({"action": "approve", "digits": login.digits, "allow_enrolment": mine}),
            )
            .await;
        login.finalize_with(json!({"deliver": deliver})).await.is("200 finalized");
        let repeat = login.finalize_with(json!({"deliver": deliver})).await;
        assert_eq!(trust_in(&world, &ann, &repeat.cookies()).await, trust);
        if deliver == "cookie" {
            assert_eq!(show(&world, repeat.cookie()).await["may_enrol"], false, "it is not near");
        }
    }
}

#[tokio::test]
async fn a_shared_browser_is_remembered_by_each_account_and_a_planted_cookie_gains_no_account() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let bob = world.key("Bob").await;
    let planted = remembered_cookie(&world.signed_in(&bob, "").await);
    let shared = remembered_cookie(&world.signed_in(&ann, &planted).await);
    assert_eq!(trust_in(&world, &ann, &planted).await, "stranger");
    for key in [&ann, &bob] {
        let mut login = world.raw_login();
        login.authenticate(key).await;
        assert!(login.claim_as(&shared).await["other_account"].is_null());
        assert_eq!(login.verdict().await["trust"], "known");
    }

    let again = world.signed_in(&ann, &shared).await;
    let listed = show(&world, &again.cookies()).await.body["browsers"].take();
    assert!(listed.as_array().unwrap().len() == 1 && listed[0]["current"] == true, "{listed}");
}

#[tokio::test]
async fn a_remembered_browser_ends_by_the_table_of_revocations() {
    for (event, lost_stays, own_stays) in [
        ("forget", false, true),
        ("end its session", false, true),
        ("end others", false, true),
        ("remove its passkey", false, true),
        ("remove another passkey", true, true),
        ("recover", false, false),
        ("disable", false, false),
    ] {
        let world = World::new().await;
        let phone = world.key("Ann").await;
        let [mut laptop, mut spare] = [(); 2].map(|()| Key::new(&world.origin));
        let own = world.signed_in(&phone, "").await;
        for key in [&mut laptop, &mut spare] {
            add_passkey(&world, own.cookie(), key).await.is("200 registered");
        }
        let lost = remembered_cookie(&world.signed_in(&laptop, "").await);
        let overview = show(&world, &own.cookies()).await;
        let other = |list: &str| -> Value {
            overview[list]
                .as_array()
                .unwrap()
                .iter()
                .find(|entry| entry["current"] == false)
                .unwrap()["id"]
                .clone()
        };
        let asks = async |action| drop(act(&world, own.cookie(), action).await.is("200 account"));
        match event {
            "forget" => asks(json!({"action": "forget_browser", "id": other("browsers")})).await,
            "end its session" => {
                asks(json!({"action": "end_session", "id": other("sessions")})).await
            }
            "end others" => asks(END_OTHERS()).await,
            "remove its passkey" => asks(remove(&laptop)).await,
            "remove another passkey" => asks(remove(&spare)).await,
            "recover" => drop(open(&world, &invite(&world, "Ann").await).await),
            _ => {
                let admin = world.admin().await;
                admin.disable("Ann").await.unwrap();
                admin.enable("Ann").await.unwrap();
            }
        }
        let is_known = async |cookie: &str| trust_in(&world, &phone, cookie).await == "known";
        assert_eq!(
            (is_known(&lost).await, is_known(&remembered_cookie(&own)).await),
            (lost_stays, own_stays),
            "{event}"
        );
    }
}

#[tokio::test]
async fn forgetting_a_browser_ends_its_login_under_way_and_is_no_other_accounts_business() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    let stolen = world.signed_in(&ann, "").await;
    let forget = json!({"action": "forget_browser", "id": show(&world, stolen.cookie()).await["browsers"][0]["id"]});
    act(&world, &world.sign_in(&world.key("Bob").await).await, forget.clone()).await;
    let (login, _) = claimed_from(&world, &ann, &far, &remembered_cookie(&stolen)).await;
    assert_eq!(login.verdict().await["trust"], "known");
    let same_network = world.claimed_by(&ann).await;
    act(&world, &world.sign_in(&ann).await, forget).await.is("200 account");
    login.approve(&login.digits).await.is("410 expired");
    same_network.approve(&same_network.digits).await.is("200 approved");
}

#[tokio::test(flavor = "multi_thread")]
async fn no_claim_that_races_the_forgetting_of_its_browser_stays_remembered() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    for _ in 0..10 {
        let stolen = world.signed_in(&ann, "").await;
        let id = show(&world, stolen.cookie()).await.body["browsers"][0]["id"].take();
        let mut logins = [(); 5].map(|()| world.raw_login());
        for login in &mut logins {
            login.authenticate(&ann).await;
        }
        let forget = world.post_as(
            stolen.cookie(),
            "account",
            json!({"action": "forget_browser", "id": id}),
        );
        let claims = logins
            .iter()
            .map(|login| far.post_as(&remembered_cookie(&stolen), "claim", login.proof()));
        tokio::join!(forget, race(claims)).0.is("200 account");
        for login in logins {
            let status = login.app_sends(json!({"action": "status", "guard": true})).await;
            assert_ne!(status["guard"]["trust"], "known");
        }
    }
}

#[tokio::test]
async fn an_account_remembers_its_latest_fifty_browsers_and_a_deleted_one_none() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let ann = world.key("Ann").await;
    let first = world.signed_in(&ann, "").await;
    for _ in 0..50 {
        world.clock.advance(1);
        world.sign_in(&ann).await;
    }
    assert_eq!(
        (world.rows("browsers").await, trust_in(&world, &ann, &remembered_cookie(&first)).await),
        (50, json!("stranger"))
    );
    act(&world, first.cookie(), json!({"action": "count_near", "counted": false}))
        .await
        .is("200 account");
    world.admin().await.delete("Ann").await.unwrap();
    assert_eq!((world.rows("browsers").await, world.rows("near_ignored").await), (0, 0));
}

#[tokio::test]
async fn remembered_browsers_and_the_same_network_setting_come_back_from_an_export() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let admin = world.admin().await;
    let mut export = Vec::new();
    let laptop = world.signed_in(&ann, "").await;
    act(&world, laptop.cookie(), json!({"action": "count_near", "counted": false})).await;
    admin.export(&mut export).await.unwrap();
    admin.delete("Ann").await.unwrap();
    admin.import(&export[..]).await.unwrap();
    assert_eq!(trust_in(&world, &ann, &remembered_cookie(&laptop)).await, "known");
    assert_eq!(world.claimed_by(&ann).await.verdict().await["trust"], "stranger");
}
