//! Checks the public URL from outside, as a browser would reach it.

use std::time::Duration;

use crosslogin_protocol::{Origin, well_known};
use reqwest::{Client, RequestBuilder, StatusCode};
use serde_json::{Value, json};

use super::Finding;
use crate::{
    http::{
        arrival::{Arrival, Proxy},
        outgoing,
    },
    oidc::DISCOVERY,
    settings::Settings,
};

pub(super) const TIMEOUT: Duration = Duration::from_secs(10);
const ADAPTER_REMEDY: &str = "Run `crosslogin serve --adapter`, and give the site the same \
    CROSSLOGIN_API_KEY and CROSSLOGIN_LISTEN. The site's log has the cause.";
const LONGEST_REPLY: usize = 64 * 1024;

struct Probe<'a> {
    settings: &'a Settings,
    client: Client,
}

pub(super) async fn examine(settings: &Settings) -> Vec<Finding> {
    let findings = async {
        let probe = Probe::new(settings)?;
        let mut findings =
            vec![probe.readiness().await?, probe.well_known_file().await?, probe.proxy().await?];
        if settings.adapter {
            findings.push(probe.vouch_view().await?);
        }
        if settings.oidc {
            findings.push(probe.discovery().await?);
        }
        // If the server cannot be reached at all, a 404 from the private API proves nothing.
        if let Some(arrival) = probe.arrival(None).await? {
            findings.push(probe.private_api().await?);
            if arrival.short_url {
                findings.push(probe.short_url().await?);
            }
        }
        if let Some(origin) = &settings.ipv4_origin {
            findings.push(probe.ipv4_name(origin).await);
        }
        Ok(findings)
    };
    findings.await.unwrap_or_else(|error: reqwest::Error| {
        let cause = outgoing::root_cause(&error).unwrap_or_else(|| error.to_string());
        let remedy = match cause.contains("certificate") {
            true => "Give the proxy a valid certificate for this host, or name a private authority's in SSL_CERT_FILE.",
            false => "Start the server and its proxy, and check that this host's name leads to them.",
        };
        vec![Finding::bad("public URL", format!("{} cannot be reached: {cause}", settings.url.origin), remedy)]
    })
}

impl<'a> Probe<'a> {
    fn new(settings: &'a Settings) -> reqwest::Result<Self> {
        let client = outgoing::client_for(&settings.url.origin).timeout(TIMEOUT);
        Ok(Self { settings, client: client.build()? })
    }

    async fn readiness(&self) -> reqwest::Result<Finding> {
        let subject = "public URL";
        // An adapter does not forward `readyz`, which can wait and so hold one of its workers.
        let url = self.url(if self.settings.adapter { "healthz" } else { "readyz" });
        let (status, body) = ask(self.client.get(&url)).await?;
        Ok(match (body["status"].as_str(), body["error"].as_str()) {
            (Some("ok"), _) => {
                Finding::good(subject, format!("{url} says that the server is ready"))
            }
            (_, Some("unavailable")) => {
                let cause = body["error_description"].as_str().unwrap_or_default();
                Finding::bad(
                    subject,
                    format!("the server is not ready: {cause}"),
                    match self.settings.adapter {
                        true => ADAPTER_REMEDY,
                        false => "Its log has the cause.",
                    },
                )
            }
            _ => Finding::bad(
                subject,
                format!("{url} gives {status}, and not our answer"),
                self.routing_remedy(),
            ),
        })
    }

    async fn well_known_file(&self) -> reqwest::Result<Finding> {
        let subject = "well-known file";
        let path = well_known::PATH;
        let (status, body) =
            ask(self.client.get(format!("{}{path}", self.settings.url.origin))).await?;
        Ok(match body["claim"].as_str().filter(|_| status == StatusCode::OK) {
            Some(claim) if claim == self.settings.paths().claim.as_str() => {
                Finding::good(subject, "it names this server's paths")
            }
            Some(claim) => Finding::bad(
                subject,
                format!("it names other paths, such as {claim}"),
                "Give the same --public-url as the server has, with its path.",
            ),
            None => Finding::bad(
                subject,
                format!("{path} gives {status}, and not the file"),
                match self.settings.adapter {
                    true => self.routing_remedy(),
                    false => format!(
                        "Have the proxy pass {path} to the server, with no login and no redirect."
                    ),
                },
            ),
        })
    }

    /// Asks as a browser that has scanned nothing. Only `private/vouch` gives that refusal, so the
    /// site has reached a server in the right mode, with the right key.
    async fn vouch_view(&self) -> reqwest::Result<Finding> {
        let request = self.client.post(self.url("vouch"));
        let request = request.header("origin", self.settings.url.origin.to_string());
        let body = json!({"session_id": "A".repeat(43), "action": "show"}).to_string();
        let (status, body) =
            ask(request.header("content-type", "application/json").body(body)).await?;
        Ok(match body["reason"] == "other_browser" {
            true => Finding::good("adapter", "the site can use the server's private API"),
            false => Finding::bad(
                "adapter",
                format!("the vouch view gives {status}, and not the server's answer"),
                ADAPTER_REMEDY,
            ),
        })
    }

    async fn discovery(&self) -> reqwest::Result<Finding> {
        let subject = "OpenID Connect";
        let issuer = self.settings.url.origin.to_string();
        let (status, body) = ask(self.client.get(format!("{issuer}{DISCOVERY}"))).await?;
        Ok(match body["token_endpoint"] == self.url("oidc/token") {
            true => Finding::good(subject, format!("the issuer is {issuer}")),
            false => Finding::bad(
                subject,
                format!("{DISCOVERY} gives {status}, and not this server's file"),
                format!("Start the server with --oidc, and have the proxy pass {DISCOVERY} to it."),
            ),
        })
    }

    async fn proxy(&self) -> reqwest::Result<Finding> {
        let bad = |detail, remedy: &str| Ok(Finding::bad("proxy", detail, remedy));
        let set = "Have the proxy set X-Forwarded-For to its client's address";
        let Some(Arrival { proxy, own_host, .. }) = self.arrival(None).await? else {
            return bad("the server does not say how it was reached", &self.routing_remedy());
        };
        match proxy {
            Proxy::Untrusted => bad(
                "it is not trusted, so everybody shares one rate limit, and no browser counts as near its phone",
                "Start the server with --trusted-proxy and the proxy's address, which the server's log now names.",
            ),
            // The server does not terminate TLS, so an https URL implies a proxy.
            Proxy::None if self.settings.url.origin.is_https() => bad(
                "it is not trusted and names no client, so all visitors seem to be one",
                &format!("{set}, and name the proxy with --trusted-proxy."),
            ),
            Proxy::Silent => bad("it is trusted, but names no client", &format!("{set}.")),
            Proxy::Trusted if self.forwards_a_forged_header().await? => bad(
                "it passes on a client's own X-Forwarded-For, so anybody can claim any address",
                &format!("{set}."),
            ),
            _ if !own_host => {
                bad("it hides which host was asked for", "Have the proxy pass on the Host header.")
            }
            Proxy::Trusted => Ok(Finding::good("proxy", "it is trusted, and names its clients")),
            Proxy::None => Ok(Finding::good("proxy", "there is no sign of one")),
        }
    }

    async fn forwards_a_forged_header(&self) -> reqwest::Result<bool> {
        Ok(self
            .arrival(Some("unknown"))
            .await?
            .is_some_and(|arrival| arrival.proxy == Proxy::Silent))
    }

    async fn arrival(&self, claimed: Option<&str>) -> reqwest::Result<Option<Arrival>> {
        let request = self.client.get(self.url("arrival"));
        let request = claimed
            .into_iter()
            .fold(request, |request, value| request.header("x-forwarded-for", value));
        Ok(serde_json::from_value(ask(request).await?.1).ok())
    }

    /// Checks that the private API is not exposed. The request has no API key, because the key must
    /// not be sent to the public URL.
    async fn private_api(&self) -> reqwest::Result<Finding> {
        let subject = "private API";
        let path = self.settings.url.path("private/");
        let (_, body) = ask(self.client.post(self.url("private/authenticated"))).await?;
        // Forward auth also answers `no_session`, so the description must identify the private API.
        let ours = body["error_description"]
            .as_str()
            .is_some_and(|description| description.contains("API"));
        Ok(match body["error"].as_str().filter(|_| ours) {
            None => Finding::good(subject, "it cannot be reached from outside"),
            Some("not_found") => {
                Finding::good(subject, format!("it is off; shut {path} before you turn it on"))
            }
            Some(_) => Finding::bad(
                subject,
                "it can be reached from outside, where its key would log anybody in",
                format!("Have the proxy answer 404 for everything under {path}."),
            ),
        })
    }

    /// Posts a wrong verification code, which only this server answers with `expired`.
    async fn short_url(&self) -> reqwest::Result<Finding> {
        let subject = "verification URL";
        let request = self.client.post(format!("{}/go/0000-0000", self.settings.url.origin));
        let body = json!({"claim_token": "A".repeat(43)}).to_string();
        let (status, body) =
            ask(request.header("content-type", "application/json").body(body)).await?;
        Ok(match body["error"] == "expired" {
            true => Finding::good(subject, "its short form, /go/, reaches the server"),
            false => Finding::bad(
                subject,
                format!("phones show its short form, but /go/ gives {status}, and not our answer"),
                "Have the proxy pass /go/ to the server, with no login, or leave out --short-url.",
            ),
        })
    }

    /// Posts a wrong IPv4 token, as the phone page would.
    async fn ipv4_name(&self, origin: &Origin) -> Finding {
        let subject = "IPv4 name";
        let url = origin.url(&self.settings.url.path("ipv4"));
        let remedy = format!(
            "Give that name an A record and a certificate, and have the proxy pass {} to the server.",
            url.path()
        );
        // `localhost` has both families, and is only for trials.
        if !origin.is_localhost() && has_ipv6_address(origin).await {
            let detail = format!("{} has an IPv6 address, which phones would use", origin.host());
            return Finding::bad(subject, detail, "Remove that name's AAAA record.");
        }
        let answer = async {
            let client = outgoing::client_for(origin).timeout(TIMEOUT).build()?;
            let request = client.post(url.clone()).body("none");
            ask(request.header("origin", self.settings.url.origin.to_string())).await
        };
        match answer.await {
            Ok((_, body)) if body["error"] == "expired" => {
                Finding::good(subject, format!("{url} reaches the server"))
            }
            Ok((status, _)) => {
                Finding::bad(subject, format!("{url} gives {status}, and not our answer"), remedy)
            }
            Err(error) => {
                let cause = outgoing::root_cause(&error).unwrap_or_else(|| error.to_string());
                Finding::bad(subject, format!("{url} cannot be reached: {cause}"), remedy)
            }
        }
    }

    fn url(&self, route: &str) -> String {
        self.settings.url.origin.url(&self.settings.url.path(route)).into()
    }

    fn routing_remedy(&self) -> String {
        if self.settings.adapter {
            return format!(
                "Start the site, with the adapter's routes and with no login in front of them. {ADAPTER_REMEDY}"
            );
        }
        let base = self.settings.url.base();
        format!(
            "Start this version of the server, and have the proxy pass {base}/ to it unchanged, with no login."
        )
    }
}

/// Sends the request, and returns the status and the JSON body. Any other body becomes null.
async fn ask(request: RequestBuilder) -> reqwest::Result<(StatusCode, Value)> {
    let mut reply = request.send().await?;
    let mut body = Vec::new();
    while let Some(chunk) = reply.chunk().await?.filter(|_| body.len() < LONGEST_REPLY) {
        body.extend(chunk);
    }
    Ok((reply.status(), serde_json::from_slice(&body).unwrap_or_default()))
}

async fn has_ipv6_address(origin: &Origin) -> bool {
    let Some(host) = origin.domain() else { return false };
    let addresses = tokio::time::timeout(TIMEOUT, tokio::net::lookup_host((host, 0))).await;
    addresses.into_iter().flatten().flatten().any(|address| address.is_ipv6())
}
