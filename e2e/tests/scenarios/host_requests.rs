//! What forward auth does with each kind of request to a host: paths, frames, images and forms.

use reqwest::Method;

use crate::{
    clients::{clients, run},
    harness::{Reply, Visit, World, until},
    hosts::{WIKI, caddy_request, cookie_of, enter, follow, load, offered, two_hosts, user},
};

#[tokio::test]
async fn a_path_rule_holds_on_both_routes_from_the_moment_that_it_is_added() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let cookie = enter(&world, WIKI, &session).await;
    let status = async |path: &str| {
        let nginx = world.request(Method::GET, "auth/nginx").header("cookie", &cookie);
        let nginx = Reply::to(nginx.header("x-original-url", format!("{WIKI}{path}"))).await;
        let caddy = Reply::to(caddy_request(&world, &format!("{WIKI}{path}"), &cookie)).await;
        (nginx.status, caddy.status)
    };
    assert_eq!(status("/photos/../x").await, (200, 200), "a host without rules takes any path");
    clients(&world, "change Wiki --add-path-group /photos=family --add-path-group /admin=admins")
        .await;
    // The clock stands still, so only a cache notice can empty the cache.
    until("the notice", async || status("/photos/1").await == (403, 403)).await;
    for (path, expected) in
        [("/", 200), ("/admin/1", 200), ("/admin/../photos", 403), ("/admin/..;/x", 403)]
    {
        assert_eq!(status(path).await, (expected, expected), "{path}");
    }
    let refused = load(&world, &format!("{WIKI}/photos/1?a"), &cookie).await;
    let page = follow(&world, &refused, &session).await;
    assert_eq!(page.stop(), "403 path_not_admitted");
    assert!(page.page.contains(&format!("href=\"{WIKI}/photos/1?a\"")));

    let pathless =
        world.request(Method::GET, "auth/forward").header("x-forwarded-host", "wiki.example");
    Reply::to(pathless.header("cookie", &cookie))
        .await
        .is("403 invalid_request")
        .says("names no path");
    assert!(
        run(&world, "clients add TV --device --path-group /a=b", 1).await.contains("add an origin")
    );
}

#[tokio::test]
async fn a_used_login_url_from_a_log_puts_nobody_in_the_readers_account() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let mallory = world.sign_in(&world.key("Mallory").await).await;
    let logged = load(&world, &format!("{WIKI}/"), "").await;
    let state = cookie_of(&logged);
    let entered = load(&world, &follow(&world, &logged, &session).await.location, &state).await;
    let jar = format!("{state}; {}", cookie_of(&entered));
    let last = load(&world, &entered.location, &jar).await;
    assert!(last.cookie.unwrap().starts_with(&format!("{}=;", state.split('=').next().unwrap())));

    // The server refuses the state cookie also if the browser has kept it.
    let trap = async || follow(&world, &logged, &mallory).await.location;
    let kept = load(&world, &trap().await, &jar).await;
    assert!(kept.location == format!("{WIKI}/") && cookie_of(&kept).contains("-ticket-"));
    let again = load(&world, &trap().await, &state).await;
    let arrival = follow(&world, &again, &session).await.location;
    let own = cookie_of(&load(&world, &arrival, &cookie_of(&again)).await);
    assert_eq!(user(&world, WIKI, &own).await.unwrap(), "Ann");
}

#[tokio::test]
async fn second_attempts_do_not_pile_up_state_cookies() {
    let (world, ..) = two_hosts(World::new().await).await;
    let mut jar = std::collections::BTreeMap::new();
    let arrival =
        format!("{WIKI}/.well-known/crosslogin-arrival?code={}.{}", "a".repeat(32), "A".repeat(43));
    for _ in 0..12 {
        let cookies = Vec::from_iter(jar.values().cloned()).join("; ");
        let cookie = cookie_of(&load(&world, &arrival, &cookies).await);
        jar.insert(cookie.split('=').next().unwrap().to_owned(), cookie);
    }
    assert_eq!(jar.len(), 8);
}

#[tokio::test]
async fn only_a_page_or_a_same_site_frame_gets_a_sign_on_code_and_a_strayed_code_ends() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let login = load(&world, &format!("{WIKI}/"), "").await.location;
    let login = login.strip_prefix(&world.origin.to_string()).unwrap();
    for (headers, gets_code) in [
        (&[("sec-fetch-dest", "image"), ("sec-fetch-site", "same-site")][..], false),
        (&[("accept", "image/webp,*/*")], false),
        (&[("sec-fetch-dest", "empty"), ("sec-fetch-mode", "no-cors")], false),
        (&[("sec-fetch-dest", "iframe"), ("sec-fetch-site", "cross-site")], false),
        (&[("sec-fetch-dest", "iframe"), ("sec-fetch-site", "same-site")], true),
    ] {
        let request = world.request(Method::GET, login).header("cookie", &session);
        let visit = Visit::to(
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value)),
        )
        .await;
        assert_eq!(
            (visit.location.contains("code="), world.rows("grants").await),
            (gets_code, gets_code.into()),
            "{headers:?}"
        );
    }

    let (state, arrival) = offered(&world, &format!("{WIKI}/"), &session).await;
    let as_image =
        Reply::to(caddy_request(&world, &arrival, &state).header("sec-fetch-dest", "image")).await;
    assert_eq!((as_image.status, as_image.header("set-cookie")), (401, None));
    let as_page = load(&world, &format!("{arrival}&attempt=2"), &state).await;
    assert_eq!(follow(&world, &as_page, &session).await.stop(), "400 not_handed_over");
}

#[tokio::test]
async fn a_browsers_form_without_a_session_gets_a_page_and_a_programs_post_gets_401() {
    let (world, ..) = two_hosts(World::new().await).await;
    let own = world.origin.to_string();
    for (origin, referrer, back) in [
        (WIKI, format!("{WIKI}/edit?a=1"), format!("{WIKI}/edit?a=1")),
        (WIKI, "https://evil.example/edit".into(), format!("{WIKI}/")),
        (WIKI, format!("{WIKI}//evil.example"), format!("{WIKI}/")),
        (&own, format!("{own}/edit"), "/crosslogin/signin?return=%2Fedit".into()),
    ] {
        let post = || {
            let request =
                caddy_request(&world, &format!("{origin}/save"), "").header("referer", &referrer);
            request.header("x-forwarded-method", "POST").header("accept", "text/html")
        };
        Reply::to(post()).await.is("401 no_session");
        let page =
            follow(&world, &Visit::to(post().header("sec-fetch-dest", "document")).await, "").await;
        assert_eq!(page.stop(), "403 form_not_sent");
        assert!(page.page.contains(&format!("href=\"{back}\"")), "{}", page.page);
    }
}
