//! Follows a visitor who is not logged in through the proxy, as a browser would.
//!
//! The doctor logs nobody in, so it never sees the services behind the proxy.

use crosslogin_protocol::Origin;
use futures_util::{StreamExt, stream};
use reqwest::{StatusCode, header};
use url::Url;

use super::{Finding, outside::TIMEOUT};
use crate::{
    authority::ClientRecord,
    hosts::{CALLBACK_PATH, encode_return_path},
    http::outgoing,
    settings::Settings,
};

/// No rule of the operator's is likely to leave this path open.
const PROBE: &str = "/crosslogin-doctor?a=1&b=%26";
const MOST_REDIRECTS: usize = 5;
const HOSTS_AT_ONCE: usize = 8;
const SHIPPED: &str = "Compare the host's block with the shipped file for your proxy.";

/// What went wrong, and the remedy.
struct Fault(String, String);

struct Reply {
    url: Url,
    status: StatusCode,
    location: Option<Url>,
    cookies: String,
    is_blank: bool,
}

pub(super) async fn examine(settings: &Settings, clients: &[ClientRecord]) -> Vec<Finding> {
    // Behind an adapter, the service has the pages and the login.
    if settings.adapter {
        return Vec::new();
    }
    let finding = |subject, outcome| match outcome {
        Ok(detail) => Finding::good(subject, detail),
        Err(Fault(detail, remedy)) => Finding::bad(subject, detail, remedy),
    };
    let mut visits = Vec::new();
    for client in clients {
        for (name, origin) in client.settings.hosts() {
            visits.push(host(settings, name, origin, &client.settings.path_groups));
        }
    }
    let visits: Vec<_> = stream::iter(visits).buffered(HOSTS_AT_ONCE).collect().await;
    let hosts = visits.into_iter().map(|outcome| finding("host", outcome));
    [finding("landing page", landing(settings).await)].into_iter().chain(hosts).collect()
}

/// An invitation, a logout and "Back to the site" all lead to the landing page.
async fn landing(settings: &Settings) -> Result<String, Fault> {
    let origin = &settings.url.origin;
    let start = format!("{origin}{}", settings.landing);
    let last = follow(&start, origin).await?;
    let is_broken = last.status == StatusCode::NOT_FOUND || last.status.is_server_error();
    let what = match last.status {
        StatusCode::OK if last.is_blank => "a blank page".to_owned(),
        status if is_broken => status.to_string(),
        _ => return Ok(format!("{start} leads to a page")),
    };
    Err(Fault(
        format!("people go to {start} after an invitation or a logout, and get {what} there"),
        format!(
            "Start the service there. If the server has this host to itself, have the proxy pass / to \
             the server, or give --landing {}.",
            settings.url.path("account")
        ),
    ))
}

async fn host(
    settings: &Settings,
    name: String,
    origin: Origin,
    path_groups: &[String],
) -> Result<String, Fault> {
    let first = begin_sign_on(settings, (&name, &origin), PROBE).await?;
    for (prefix, _) in path_groups.iter().filter_map(|entry| entry.split_once('=')) {
        let url = parse(&format!("{origin}{}{PROBE}", prefix.trim_end_matches('/')))?;
        begin_sign_on(settings, (&name, &origin), &url[url::Position::BeforePath..]).await?;
    }
    if !first.cookies.contains("-ticket-") {
        return Err(Fault(
            format!("{origin} sets no state cookie, so no login can return there"),
            "Have the proxy pass on the Set-Cookie header of the server's answer.".into(),
        ));
    }
    let login = first.location.as_ref().map(Url::as_str).unwrap_or_default();
    let page = follow(login, &settings.url.origin).await?;
    if page.status != StatusCode::OK || page.url.path() != settings.url.path("signin").as_str() {
        return Err(Fault(
            format!(
                "a visitor of {origin} gets {} at {}, and not the sign-in page",
                page.status,
                page.url.path()
            ),
            format!(
                "Have the proxy pass {}/ to the server unchanged, with no login.",
                settings.url.base()
            ),
        ));
    }
    let arrival = load(parse(&format!("{origin}{CALLBACK_PATH}?return=Lw"))?).await?;
    if !leads_to(&arrival, settings, "host/stopped") {
        return Err(Fault(
            format!(
                "a login returns to {origin}{CALLBACK_PATH}, which gives {}, and not the server's answer",
                arrival.status
            ),
            format!(
                "Keep {CALLBACK_PATH} out of every open or blocked path, so that forward auth sees it."
            ),
        ));
    }
    Ok(format!("{origin} sends a visitor to the sign-in page, and a login can return"))
}

/// Checks that the proxy asks the server about this very host and path.
async fn begin_sign_on(
    settings: &Settings,
    (name, origin): (&str, &Origin),
    path: &str,
) -> Result<Reply, Fault> {
    let url = format!("{origin}{path}");
    let reply = load(parse(&url)?).await?;
    let field = |wanted: &str| {
        let mut pairs = reply.location.iter().flat_map(Url::query_pairs);
        pairs.find(|(key, _)| key == wanted).map(|(_, value)| value.into_owned())
    };
    let fault = |what: String, remedy: &str| Err(Fault(format!("{url} {what}"), remedy.into()));
    let is_named =
        leads_to(&reply, settings, "host/login") && field("host").as_deref() == Some(name);
    if !is_named && reply.location.as_ref().is_some_and(|to| is_at(to, &settings.url.origin)) {
        fault(
            "is taken for another host, so this host's groups do not apply".into(),
            "Have the proxy ask at the server's --listen address, and name the host that it has matched.",
        )
    } else if !is_named {
        fault(
            format!(
                "gives {} to a visitor who is not logged in, and does not lead to the sign-in page",
                reply.status
            ),
            &format!("{SHIPPED} If the server has refused, its log has the cause."),
        )
    } else if field("return") != Some(encode_return_path(path)) {
        fault(
            "reaches the server as another path, so path rules do not apply and a login returns elsewhere".into(),
            "Have the proxy ask before it rewrites the path, and send the query too.",
        )
    } else {
        Ok(reply)
    }
}

fn leads_to(reply: &Reply, settings: &Settings, route: &str) -> bool {
    let is_route = |to: &Url| {
        is_at(to, &settings.url.origin) && to.path() == settings.url.path(route).as_str()
    };
    reply.status.is_redirection() && reply.location.as_ref().is_some_and(is_route)
}

fn is_at(url: &Url, origin: &Origin) -> bool {
    url.origin() == origin.as_url().origin()
}

/// Follows redirects for as long as they stay on `origin`.
async fn follow(start: &str, origin: &Origin) -> Result<Reply, Fault> {
    let mut reply = load(parse(start)?).await?;
    for _ in 0..MOST_REDIRECTS {
        match reply.location.take_if(|to| reply.status.is_redirection() && is_at(to, origin)) {
            Some(next) => reply = load(next).await?,
            None => return Ok(reply),
        }
    }
    Err(Fault(format!("{start} redirects in a loop"), SHIPPED.into()))
}

async fn load(url: Url) -> Result<Reply, Fault> {
    let request = async {
        let client = outgoing::client_at(&url).timeout(TIMEOUT).build()?;
        let mut response =
            client.get(url.clone()).header(header::ACCEPT, "text/html").send().await?;
        let texts =
            |name| response.headers().get_all(name).iter().filter_map(|value| value.to_str().ok());
        let location = texts(header::LOCATION).find_map(|text| url.join(text).ok());
        let cookies = texts(header::SET_COOKIE).collect();
        let is_blank = response.chunk().await?.is_none();
        Ok(Reply { url: url.clone(), status: response.status(), location, cookies, is_blank })
    };
    request.await.map_err(|error: reqwest::Error| {
        let cause = outgoing::root_cause(&error).unwrap_or_else(|| error.to_string());
        Fault(
            format!("{} cannot be reached: {cause}", url.origin().ascii_serialization()),
            "Add the host to the proxy's file, with a certificate, and check that its name leads there.".into(),
        )
    })
}

fn parse(url: &str) -> Result<Url, Fault> {
    Url::parse(url).map_err(|cause| Fault(format!("{url} is no URL: {cause}"), SHIPPED.into()))
}
