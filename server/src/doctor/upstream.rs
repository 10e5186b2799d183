//! Checks the upstream provider, and this client's registration there. Nobody is logged in.

use std::{fmt::Display, time::Duration};

use axum::http::{Request, header};
use crosslogin_protocol::{Clock, Timestamp};
use openidconnect::{HttpResponse, core::CoreAuthPrompt};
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
    let mut findings = vec![
        capabilities(client, &metadata),
        credentials,
        redirect_uri(client, authorization.as_ref()),
    ];
    findings.extend(authorization.ok().as_ref().and_then(clock));
    findings.extend(unlisted(settings, client, &metadata));
    findings.extend([access(client), logout(settings, &metadata)]);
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
        Finding::bad(subject, "the provider publishes no key that can sign an ID token", remedy)
    } else if pkce.as_ref().is_some_and(|methods| methods.iter().all(|name| name != "S256")) {
        Finding::bad(
            subject,
            "the provider does not offer PKCE with S256",
            "Turn S256 on at the provider.",
        )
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
    let prompt = Some(CoreAuthPrompt::None);
    let request = AuthorizationRequest { state, nonce, code_verifier, max_age: None, prompt };
    let url = client.authorization_url(metadata, request);
    let request = Request::get(url.as_str()).body(Vec::new());
    client.transport.send(request.map_err(|error| Fault::Invalid(error.to_string()))?).await
}

fn redirect_uri(client: &Client, response: Result<&HttpResponse, &Fault>) -> Finding {
    let subject = "upstream redirect URI";
    let ours = &client.redirect_uri;
    // Some providers fail on `prompt=none`, or go to a page of their own first, and work all the same.
    let unknown = |cause: &dyn Display| {
        Finding::good(
            subject,
            format!("not checked, because {cause}. The redirect URI must be {ours}"),
        )
    };
    let response = match response {
        Ok(response) => response,
        Err(fault) => return unknown(fault),
    };
    let location = response.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
    let back =
        location.filter(|url| url.starts_with(ours.as_str())).and_then(|url| Url::parse(url).ok());
    let Some(back) = back else {
        let cause = format!("the provider gives {}, and does not redirect back", response.status());
        if !response.status().is_client_error() {
            return unknown(&cause);
        }
        return Finding::bad(subject, cause, format!("Register {ours} for this client."));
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

/// Names what a login needs and the provider does not list. Never fails, because a provider's lists
/// may be incomplete (OpenID Connect Discovery, section 3).
fn unlisted(settings: &Settings, client: &Client, metadata: &Metadata) -> Option<Finding> {
    let mut missing = Vec::new();
    if let Some(listed) = metadata.scopes_supported() {
        let mut scopes = client.scopes(metadata);
        scopes.retain(|scope| listed.iter().all(|other| **other != *scope));
        missing.extend(scopes.iter().map(|scope| format!("the scope {scope}")));
    }
    if let Some(listed) = metadata.claims_supported() {
        let groups = client.upstream.groups_claim.as_deref();
        let mut claims =
            Vec::from_iter(groups.into_iter().chain(settings.recent_login.map(|_| "auth_time")));
        claims.retain(|claim| listed.iter().all(|other| **other != *claim));
        missing.extend(claims.iter().map(|claim| format!("the claim {claim}")));
    }
    let detail = format!(
        "not checked: the provider does not list {}, so try a login",
        missing.join(", or ")
    );
    (!missing.is_empty()).then(|| Finding::good("upstream claims", detail))
}

fn access(client: &Client) -> Finding {
    let detail = match &client.upstream.allowed_groups[..] {
        [] => "everybody whom the provider authenticates gets in; --upstream-allowed-group limits that".into(),
        groups => format!("only the members of {} get in", groups.join(" or ")),
    };
    Finding::good("upstream access", detail)
}

/// Never fails: the operator may have chosen a long lifetime, and no request shows whether the
/// provider has the logout URI.
fn logout(settings: &Settings, metadata: &Metadata) -> Finding {
    let hours = settings.lifetimes.session.absolute.as_secs().div_ceil(3600);
    let url = settings.url.origin.url(&settings.url.path(LOGOUT));
    let condition = match metadata.additional_metadata().backchannel_logout_supported {
        Some(true) => format!("unless the provider sends a logout to {url}, which is not checked"),
        _ => "because the provider sends no logouts".into(),
    };
    let detail = format!("somebody who leaves stays in for up to {hours} h, {condition}");
    Finding::good("upstream logout", detail)
}
