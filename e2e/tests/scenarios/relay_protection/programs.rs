//! Relay protection in the simulators, as libraries and as commands.

use app_sim::Notice;
use browser_sim::Profile;

use crate::harness::{App, Program, World};

/// Starts a server that does not trust the same network, since both simulators run on one machine.
async fn world() -> World {
    World::with(|server| server.count_near(false)).await
}

#[tokio::test]
async fn the_commands_stop_a_relay_and_then_remember_the_persons_browser() {
    let world = world().await;
    world.phone("Ann").await;
    let run = |line: &str| Program::start(world.folder.path(), line);
    let scan =
        |link: &str| run(&format!("app-sim --vault Ann scan {link} --yes --guard --my-computer"));
    let mut relay = run(&format!("browser-sim --profile relay login {} --json", world.origin));
    let mut app = scan(&relay.field("link").await);
    let address = app.line_with("/crosslogin/go/").await;

    let mut tab = run(&format!("browser-sim --profile own open {} --json", address.to_lowercase()));
    assert_eq!(tab.event().await["event"], "relayed");
    app.types(&tab.field("digits").await).await;
    assert_eq!(tab.event().await["account"]["name"], "Ann");
    assert!(app.exits(0).await.contains("probably a fake"));
    assert!(relay.exits(1).await.contains("contested"));

    let mut again = run(&format!("browser-sim --profile own login {} --json", world.origin));
    let mut app = scan(&again.field("link").await);
    app.types(&again.field("digits").await).await;
    assert!(!app.exits(0).await.contains("/go/"));
    assert!(!again.field("cookie").await.contains(';'));
}

#[tokio::test]
async fn an_honest_unrecognised_browser_opens_the_verification_url_and_goes_on_where_it_began() {
    let world = world().await;
    let phone = world.phone("Ann").await.with_guard(true);
    let mut tab =
        world.tab_with(|options| options.profile = Some(Profile::new(world.vault("own")))).await;
    let mut app = App::scan(&phone, &tab).await;
    let Notice::Address(address) = app.notice().await else { panic!("no address") };
    let digits = tab.digits().await;
    app.types(&digits);
    assert_eq!(app.notice().await, Notice::TooEarly);

    let open = format!("browser-sim --profile own open {address}");
    assert!(
        Program::start(world.folder.path(), &open)
            .exits(0)
            .await
            .contains("the browser that asked")
    );
    app.claimed().await;
    app.types(&digits);
    assert_eq!(world.owner_of(&tab.session().await).await, "Ann");
    assert!(Program::start(world.folder.path(), &open).exits(1).await.contains("expired"));
}

#[tokio::test]
async fn a_remembered_browser_shows_an_onlookers_account_no_digits_until_the_person_agrees() {
    let world = World::new().await;
    let profile = Some(Profile::new(world.vault("own")));
    let own = async || {
        world.tab_with(|options| (options.profile, options.asks) = (profile.clone(), true)).await
    };
    let mut first = own().await;
    let mallory = world.phone("Mallory").await;
    world.phone("Ann").await;
    let scan = format!("app-sim --vault Ann scan {} --yes --my-computer", first.link);
    let mut app = Program::start(world.folder.path(), &scan);
    app.types(&first.digits().await).await;
    first.session().await;

    for agrees in [false, true] {
        let mut tab = own().await;
        let onlooker = App::scan(&mallory, &tab).await;
        let question = browser_sim::Notice::OtherAccount { account_hint: "Ma•••y".into() };
        assert_eq!(tab.notice().await, question);
        if agrees {
            tab.press();
            onlooker.types(&tab.digits().await);
            assert_eq!(world.owner_of(&tab.session().await).await, "Mallory");
        } else {
            tab.cancel();
            assert_eq!(tab.failure_without_digits().await, "cancelled");
        }
    }

    // A script that has not opted in to the question is not asked.
    for (flag, event) in [("", "digits"), ("--guard", "other_account")] {
        let line = format!("browser-sim --profile own login {} --json {flag}", world.origin);
        let mut script = Program::start(world.folder.path(), &line);
        let _onlooker = App::open(&mallory, &script.field("link").await.parse().unwrap());
        assert_eq!(script.event().await["event"], event);
    }
}
