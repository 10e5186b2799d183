//! Checks the upstream provider, and this client's registration there. Nobody is logged in.

use std::time::Duration;

use axum::http::{Request, header};
use crosslogin_protocol::{Clock, Timestamp};
use openidconnect::HttpResponse;
use url::Url;

use super::Finding;
use crate::{
    settings::Settings,
    system::{SharedRng, SystemClock},
    upstream::{
        ALGORITHMS, AuthorizationRequest, CLOCK_SKEW, Client, Fault, LOGOUT, Metadata,
        within_deadline,
    },
};

pub(super) async fn examine(settings: &Settings, client: &Client) -> Vec<Finding> {
    let metadata = match within_deadline(client.metadata(Duration::ZERO, SystemClock.now())).await {
        Ok(metadata) => metadata,
        Err(fault) => return vec![undiscovered(&fault)],
    };
    let (credentials, authorization) = tokio::join!(
        credentials(client, &metadata),
        within_deadline(authorize_silently(client, &metadata))
    );
    let mut findings = vec![capabilities(client, &metadata), credentials];
    match authorization {
        Ok(response) => {
            findings.extend([redirect_uri(client, &response)].into_iter().chain(clock(&response)))
        }
        Err(fault) => findings.push(Finding::bad(
            "upstream redirect URI",
            fault,
            "Try again, and read the provider's log.",
        )),
    }
    findings.push(logout(settings, &metadata));
    findings
}

fn undiscovered(fault: &Fault) -> Finding {
    let remedy = match fault {
        Fault::Unavailable(cause) if cause.contains("certificate") => {
            "Give the provider a valid certificate, or name a private authority's in SSL_CERT_FILE."
        }
        Fault::Unavailable(_) => "See that the provider runs, and that this machine can reach it.",
        Fault::Invalid(_) => {
            "Give --upstream-issuer exactly as the provider's /.well-known/openid-configuration \
             has it, with any path and any final slash."
        }
    };
    Finding::bad("upstream provider", fault, remedy)
}

fn capabilities(client: &Client, metadata: &Metadata) -> Finding {
    let subject = "upstream provider";
    let mut algorithms = metadata.id_token_signing_alg_values_supported().iter();
    let pkce = &metadata.additional_metadata().code_challenge_methods_supported;
    if metadata.jwks().keys().is_empty() || !algorithms.any(|name| ALGORITHMS.contains(name)) {
        let remedy = "Give this client a signing key there, for RS256 or ES256.";
        Finding::bad(subject, "it publishes no key that can sign an ID token", remedy)
    } else if pkce.as_ref().is_some_and(|methods| methods.iter().all(|name| name != "S256")) {
        Finding::bad(subject, "it does not offer PKCE with S256", "Turn that on there.")
    } else {
        Finding::good(
            subject,
            format!("{} publishes its endpoints and keys", client.upstream.issuer),
        )
    }
}

/// Exchanges a code that nobody issued. A provider authenticates the client first, so `invalid_grant`
/// means that it took the secret (RFC 6749, section 5.2).
async fn credentials(client: &Client, metadata: &Metadata) -> Finding {
    let subject = "upstream client";
    let rng = SharedRng::default();
    match within_deadline(client.exchange(metadata, &rng.token(), &rng.token())).await {
        Err(Fault::Invalid(cause)) if cause.contains("invalid_grant") => {
            Finding::good(subject, "the provider does not object to the client id and secret")
        }
        Err(fault) => Finding::bad(
            subject,
            fault,
            "Check --upstream-client-id and the secret, and that the client may use the authorization code flow.",
        ),
        Ok(_) => Finding::bad(
            subject,
            "the provider gave tokens for a made-up code",
            "Do not use this provider.",
        ),
    }
}

/// With `prompt=none` and no session, a provider redirects at once, but only to a registered URI.
async fn authorize_silently(client: &Client, metadata: &Metadata) -> Result<HttpResponse, Fault> {
    let [state, nonce, code_verifier] = [(); 3].map(|()| SharedRng::default().token());
    let request = AuthorizationRequest { state, nonce, code_verifier, max_age: None };
    let mut url = client.authorization_url(metadata, request);
    url.query_pairs_mut().append_pair("prompt", "none");
    let request = Request::get(url.as_str()).body(Vec::new());
    client.transport.send(request.map_err(|error| Fault::Invalid(error.to_string()))?).await
}

fn redirect_uri(client: &Client, response: &HttpResponse) -> Finding {
    let subject = "upstream redirect URI";
    let ours = &client.redirect_uri;
    let location = response.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
    let back =
        location.filter(|url| url.starts_with(ours.as_str())).and_then(|url| Url::parse(url).ok());
    let Some(back) = back else {
        let detail =
            format!("the provider gives {}, and does not redirect back", response.status());
        return Finding::bad(subject, detail, format!("Register {ours} for this client."));
    };
    match back.query_pairs().find(|(name, _)| name == "error") {
        Some((_, error)) if !error.ends_with("_required") => Finding::bad(
            subject,
            format!("the provider refuses the authorization request: {error}"),
            "Allow this client the authorization code flow and the scopes, or name others in --upstream-scopes.",
        ),
        _ => Finding::good(subject, format!("the provider redirects to {ours}")),
    }
}

/// Returns a finding only if the provider's `Date` header is too far off.
fn clock(response: &HttpResponse) -> Option<Finding> {
    let date =
        httpdate::parse_http_date(response.headers().get(header::DATE)?.to_str().ok()?).ok()?;
    let theirs = Timestamp::from_millis(0) + date.duration_since(std::time::UNIX_EPOCH).ok()?;
    let ours = SystemClock.now();
    let skew = ours.until(theirs).max(theirs.until(ours));
    let detail = format!("the provider's clock and this machine's are {} s apart", skew.as_secs());
    (skew > CLOCK_SKEW).then(|| Finding::bad("upstream clock", detail, "Set both clocks by NTP."))
}

/// Never fails: the operator may have chosen a long lifetime, and no request shows whether the
/// provider has the logout URI.
fn logout(settings: &Settings, metadata: &Metadata) -> Finding {
    let hours = settings.session_lifetime.as_secs().div_ceil(3600);
    let url = settings.url.origin.url(&settings.url.path(LOGOUT));
    let condition = match metadata.additional_metadata().backchannel_logout_supported {
        Some(true) => format!("unless the provider sends a logout to {url}, which is not checked"),
        _ => "because the provider sends no logouts".into(),
    };
    let detail = format!("somebody who leaves stays in for up to {hours} h, {condition}");
    Finding::good("upstream logout", detail)
}
