//! The accounts of the provider's people: who they are, their groups, and what they may not do.

use crosslogin_server::{Mail, Upstream};
use e2e::race;
use serde_json::{Value, json};

use super::{
    Company, Trip, ann, ann_with,
    provider::{CLIENT_ID, Provider, SECRET},
    refusal,
};
use crate::{
    accounts::show,
    harness::{PASSWORD, Premises, Smtp, World, until},
};

async fn with_groups() -> Company {
    let groups = |upstream: Upstream| {
        upstream.groups_claim("groups").allowed_group("staff").admin_group("it")
    };
    Company::with(groups, |server| server).await
}

fn ann_in(groups: &str) -> Value {
    ann_with(json!({"groups": Vec::from_iter(groups.split_whitespace())}))
}

#[tokio::test]
async fn accounts_are_never_joined_by_name_or_email_address() {
    let company = Company::new().await;
    company.key("bob").await;
    let first = company.kiosk_of(&ann()).await;
    assert_eq!(company.passed_on(&first).await, "ann|Ann Lee|ann@corp.example|");
    for (subject, name) in [("namesake", "ann"), ("ANN-SUB", "ANN"), ("of-a-local-account", "bob")]
    {
        let cookie = company
            .session_of(&ann_with(json!({"sub": subject, "preferred_username": name})))
            .await;
        let id = show(&company, &cookie).await["account"]["id"].as_str().unwrap().to_owned();
        assert_eq!(company.passed_on(&cookie).await, format!("{name}-{id:.4}|Ann Lee||"));
    }
    assert_eq!(company.rows("accounts").await, 5);

    // The subject stays the same person under another name and email address.
    let renamed =
        json!({"preferred_username": "bob", "name": "Ann Roe", "email": "roe@corp.example"});
    let second = company.session_of(&ann_with(renamed)).await;
    assert_eq!(company.passed_on(&second).await, "ann|Ann Roe|roe@corp.example|");
    assert_eq!(company.passed_on(&first).await, "ann|Ann Lee|roe@corp.example|");
    company.session_of(&ann_with(json!({"email_verified": false}))).await;
    assert_eq!(company.passed_on(&first).await, "ann|Ann Lee||");
}

#[tokio::test]
async fn the_same_subject_at_another_issuer_is_another_person() {
    let company = Company::new().await;
    company.session_of(&ann()).await;
    let World { folder, database_url, clock, server, .. } = company.world;
    server.close().await.unwrap();
    let provider = Provider::start(clock.clone()).await;
    let upstream = Upstream::new(&provider.issuer, CLIENT_ID, SECRET);
    let public_url = |port| format!("http://shop.localhost:{port}");
    let world = World::on(Premises { folder, database_url, clock }, public_url, |server| {
        server.upstream(upstream)
    });
    let company = Company { world: world.await, provider };
    let cookie = company.session_of(&ann()).await;
    assert!(company.owner(&cookie).await.unwrap().starts_with("ann-"));
}

#[tokio::test]
async fn first_logins_at_once_make_one_account_for_each_person() {
    let company = Company::new().await;
    let mut finishing = Vec::new();
    for number in 0..8 {
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let person = json!({"sub": format!("sub-{}", number % 2), "preferred_username": "ann"});
        finishing.push(trip.finish(&trip.code(&company.provider, &person).await));
    }
    for reply in race(finishing).await {
        reply.is("200 finalized");
    }
    assert_eq!(company.rows("accounts").await, 2);
}

#[tokio::test]
async fn of_people_who_bring_one_email_address_at_once_one_gets_it_and_all_get_in() {
    let company = Company::new().await;
    // The first round makes the accounts, and the others change them.
    for round in 0..4 {
        let email = format!("desk-{round}@corp.example");
        let mut finishing = Vec::new();
        for number in 0..6 {
            let trip = Trip::to_sign_in(&company, json!({})).await;
            let name = format!("clerk-{number}");
            let person = ann_with(json!({"sub": name, "preferred_username": name, "email": email}));
            finishing.push(trip.finish(&trip.code(&company.provider, &person).await));
        }
        let mut emails = Vec::new();
        for (number, reply) in race(finishing).await.into_iter().enumerate() {
            reply.is("200 finalized");
            emails.extend(company.account(&format!("clerk-{number}")).await.email);
        }
        assert_eq!(emails, [email]);
    }
}

#[tokio::test]
async fn groups_decide_who_gets_in_and_who_is_an_administrator_at_each_login() {
    let company = with_groups().await;
    for person in
        [ann(), ann_in("it"), ann_in("Staff"), ann_with(json!({"groups": {"staff": true}}))]
    {
        assert_eq!(
            refusal(&company.try_sign_in(&person).await),
            "401 upstream_not_allowed",
            "{person}"
        );
    }
    assert_eq!(company.rows("accounts").await, 0);

    let administer =
        async |cookie: &str| company.post_as(cookie, "admin/act", json!({"action": "show"})).await;
    let first = company.session_of(&ann_in("staff it")).await;
    administer(&first).await.is("200 admin");
    company.server.admin().change_groups("ann", &["by-hand".into()], &[]).await.unwrap();
    company.session_of(&ann_in("staff sales")).await;
    assert_eq!(administer(&first).await["reason"], "not_admin");
    assert_eq!(company.passed_on(&first).await, "ann|Ann Lee|ann@corp.example|by-hand,sales,staff");
    company.session_of(&ann_in("staff it")).await;
    assert!(company.account("ann").await.admin);

    // Somebody who has left the allowed group also loses the sessions from before.
    assert_eq!(refusal(&company.try_sign_in(&ann_in("alumni")).await), "401 upstream_not_allowed");
    assert_eq!(company.owner(&first).await, None);
    let account = company.account("ann").await;
    assert_eq!((account.groups.join(","), account.admin), ("alumni,by-hand".into(), false));
}

#[tokio::test]
async fn a_code_from_before_a_loss_of_rights_does_not_bring_them_back() {
    let company = with_groups().await;
    for later in ["staff it", "staff sales", "alumni"] {
        company.session_of(&ann_in("staff it sales")).await;
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let code = trip.code(&company.provider, &ann_in("staff it sales")).await;
        company.try_sign_in(&ann_in(later)).await;
        let before = company.account("ann").await;
        assert_eq!(refusal(&trip.finish(&code).await), "401 account_changed", "{later}");
        let after = company.account("ann").await;
        assert_eq!((after.groups, after.admin), (before.groups, before.admin));
    }

    company.server.admin().delete("ann").await.unwrap();
    let trip = Trip::to_sign_in(&company, json!({})).await;
    let code = trip.code(&company.provider, &ann_in("staff it")).await;
    company.try_sign_in(&ann_in("alumni")).await;
    assert_eq!(refusal(&trip.finish(&code).await), "401 account_changed");
}

#[tokio::test]
async fn a_group_from_the_operator_stays_when_the_provider_gives_and_takes_the_same() {
    let company = with_groups().await;
    company.session_of(&ann_in("staff")).await;
    company.server.admin().change_groups("ann", &["sales".into()], &[]).await.unwrap();
    for groups in ["staff sales", "staff"] {
        company.session_of(&ann_in(groups)).await;
    }
    assert_eq!(company.account("ann").await.groups, ["sales", "staff"]);
}

#[tokio::test]
async fn a_person_in_a_thousand_groups_gets_in_with_those_that_an_application_names() {
    let company = with_groups().await;
    let mut settings = crosslogin_server::ClientSettings::named("Wiki");
    settings.redirect_uris = vec!["https://wiki.example/back".into()];
    settings.groups = vec!["writers".into()];
    settings.origins = vec!["https://wiki.example".into()];
    settings.path_groups = vec!["/admin=zoo-keepers-of-the-wiki".into()];
    company.server.admin().add_client(settings).await.unwrap();
    let many = String::from_iter((0..1000).map(|number| format!("group-{number} ")));
    for _ in 0..2 {
        let cookie = company
            .session_of(&ann_in(&format!("{many} writers staff zoo-keepers-of-the-wiki")))
            .await;
        assert!(
            company.passed_on(&cookie).await.ends_with(",staff,writers,zoo-keepers-of-the-wiki")
        );
    }
}

#[tokio::test]
async fn a_silent_login_is_as_old_as_the_providers_own() {
    let company = with_groups().await;
    let now = company.provider.now();
    let refused = "403 login_required";
    for (age, administering, enrolling) in
        [(599, "200 admin", "200 enrolled"), (600, refused, refused)]
    {
        let person = e2e::merged(ann_in("staff it"), json!({"auth_time": now - age}));
        let cookie = company.session_of(&person).await;
        company.post_as(&cookie, "admin/act", json!({"action": "show"})).await.is(administering);
        let trip = Trip::to_sign_in(&company, json!({"enrol_app": {"require": false}})).await;
        trip.complete(&company.provider, &person).await.is(enrolling);
    }
}

#[tokio::test]
async fn nobody_from_the_provider_can_add_a_way_in_that_goes_round_it() {
    let smtp = Smtp::start().await;
    let company =
        Company::with(|upstream| upstream, |server| server.mail(Mail::Smtp(smtp.url.clone())))
            .await;
    let local = company.sign_in(&company.key("Local").await).await;
    let local_id = show(&company, &local).await["account"]["id"].clone();
    let own = company.session_of(&ann()).await;
    let admin = company.server.admin();
    admin.set_admin("ann", true).await.unwrap();
    for cookie in [&own, &company.kiosk_of(&ann()).await] {
        let overview = show(&company, cookie).await;
        assert!(
            ["may_change", "may_enrol", "may_change_email"]
                .iter()
                .all(|right| overview[right] == false)
        );
        for (route, request) in [
            ("register", json!({"step": "start"})),
            ("register", json!({"method": "password", "password": PASSWORD})),
            ("account", json!({"action": "set_email", "email": "private@home.example"})),
            (
                "account",
                json!({"action": "remove_credential", "id": overview["credentials"][0]["id"]}),
            ),
        ] {
            assert_eq!(
                refusal(&company.post_as(cookie, route, request).await),
                "400 upstream_account"
            );
        }
    }
    // An administrator could use an invitation themself, or own the account that gets the rights.
    let change =
        |id: &Value, change| json!({"action": "change_account", "id": id, "change": change});
    let [add, remove] = [(["staff"].as_slice(), [].as_slice()), (&[], &["staff"])]
        .map(|(add, remove)| json!({"kind": "groups", "add": add, "remove": remove}));
    let own_id = json!(company.account("ann").await.id);
    for request in [change(&own_id, add.clone()), change(&local_id, remove)] {
        assert_eq!(company.post_as(&own, "admin/act", request).await.status, 200);
    }
    for request in [
        json!({"action": "invite", "name": "ann-again", "expires_in": 900}),
        json!({"action": "recover", "id": local_id, "expires_in": 900}),
        change(&local_id, json!({"kind": "promote"})),
        change(&local_id, add),
    ] {
        assert_eq!(
            refusal(&company.post_as(&own, "admin/act", request).await),
            "400 upstream_account"
        );
    }
    assert!(
        admin
            .invite("ann", None, None)
            .await
            .unwrap_err()
            .to_string()
            .contains("recover the account there")
    );

    company.post("enrol", json!({"email": "ann@corp.example"})).await.is("200 sent");
    until("an empty outbox", async || company.rows("outbox").await == 0).await;
    assert!(smtp.mails().iter().all(|mail| !mail.contains("#code=")));
    assert_eq!((company.rows("codes").await, company.rows("credentials").await), (0, 2));
}

#[tokio::test]
async fn a_disabled_person_stays_out_and_a_deleted_one_returns_as_a_new_account() {
    let company = Company::new().await;
    let admin = company.server.admin();
    let cookie = company.kiosk_of(&ann()).await;
    let before = company.account("ann").await;
    assert_eq!(before.upstream.as_ref(), Some(&company.provider.issuer));
    admin.disable("ann").await.unwrap();
    assert_eq!(company.owner(&cookie).await, None);
    assert_eq!(refusal(&company.try_sign_in(&ann()).await), "401 account_disabled");
    admin.enable("ann").await.unwrap();
    company.session_of(&ann()).await;
    admin.delete("ann").await.unwrap();
    company.session_of(&ann()).await;
    assert_ne!(company.account("ann").await.id, before.id);
}

#[tokio::test]
async fn what_the_operator_gives_outlasts_a_login_and_a_file_prunes_none_of_the_providers_groups() {
    let company = with_groups().await;
    let unverified = ann_with(json!({"groups": ["staff", "it"], "email_verified": false}));
    company.session_of(&unverified).await;
    let file = "[[people]]\nname = 'ann'\ndisplay_name = 'Annie'\nemail = 'a@home.example'\ngroups = ['wiki']";
    std::fs::write(company.folder.path().join("file.toml"), file).unwrap();
    crate::clients::run(&company, "apply file.toml --adopt --prune", 0).await;
    let account = company.account("ann").await;
    assert_eq!((account.groups.join(","), account.admin), ("it,staff,wiki".into(), true));
    let cookie = company.session_of(&unverified).await;
    assert_eq!(company.passed_on(&cookie).await, "ann|Annie|a@home.example|it,staff,wiki");
}
