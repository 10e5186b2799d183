//! Validates an ID token (OpenID Connect Core, section 3.1.3.7).

use std::time::{Duration, UNIX_EPOCH};

use crosslogin_protocol::Timestamp;
use openidconnect::{
    ClaimsVerificationError, ClientId, Nonce,
    core::{CoreIdToken, CoreIdTokenVerifier},
};
use serde_json::Value;

use super::{ALGORITHMS, CLOCK_SKEW, Fault, Metadata, jws::Jws};

/// In bytes (OpenID Connect Core, section 2).
const LONGEST_SUBJECT: usize = 255;

/// What a valid ID token says.
pub(super) struct Verified {
    pub(super) subject: String,
    /// How long before the token was issued the person authenticated, if the token says. Both times
    /// are on the provider's clock, so skew does not count.
    pub(super) login_age: Option<Duration>,
    pub(super) claims: Value,
}

pub(super) enum Refusal {
    /// The provider may have signed with a key that is newer than the metadata.
    Signature(Fault),
    Other(Fault),
}

impl From<Refusal> for Fault {
    fn from((Refusal::Signature(fault) | Refusal::Other(fault)): Refusal) -> Self {
        fault
    }
}

pub(super) fn verify(
    token: &CoreIdToken,
    metadata: &Metadata,
    client_id: &str,
    nonce: &str,
    now: Timestamp,
) -> Result<Verified, Refusal> {
    let refuse =
        |cause: &str| Refusal::Other(Fault::Invalid(format!("the provider's ID token {cause}")));
    let server_time = UNIX_EPOCH + Timestamp::from_millis(0).until(now);
    let id = ClientId::new(client_id.into());
    let verifier = CoreIdTokenVerifier::new_public_client(
        id,
        metadata.issuer().clone(),
        metadata.jwks().clone(),
    )
    .set_allowed_algs(ALGORITHMS)
    .set_time_fn(move || (server_time - CLOCK_SKEW).into())
    // `azp` decides below. Zitadel, for example, always names further audiences.
    .set_other_audience_verifier_fn(|_| true);
    let claims =
        token.claims(&verifier, &Nonce::new(nonce.into())).map_err(|error| match error {
            ClaimsVerificationError::SignatureVerification(_) => {
                Refusal::Signature(Fault::of("the provider's ID token", &error))
            }
            ClaimsVerificationError::Expired(_) => refuse("has expired; compare the two clocks"),
            error => Refusal::Other(Fault::of("the provider's ID token", &error)),
        })?;
    let is_for_this_client = match claims.authorized_party() {
        Some(party) => **party == client_id,
        None => claims.audiences().len() == 1,
    };
    if !is_for_this_client {
        return Err(refuse("is also for another audience, and azp does not name this client"));
    }
    let issued_at = Timestamp::from_millis(claims.issue_time().timestamp_millis());
    if issued_at > now + CLOCK_SKEW {
        return Err(refuse("was issued in the future; compare the two clocks"));
    }
    let subject = claims.subject().to_string();
    if subject.is_empty() || subject.len() > LONGEST_SUBJECT {
        return Err(refuse("has an empty or overlong subject"));
    }
    let login_age = claims
        .auth_time()
        .map(|time| Timestamp::from_millis(time.timestamp_millis()).until(issued_at));
    // The library's type drops the claims that it does not know, such as the groups.
    let claims = Jws::parse(&token.to_string()).ok_or_else(|| refuse("is malformed"))?.claims;
    let latest_start = (now + CLOCK_SKEW).millis() as f64 / 1000.0;
    if claims["nbf"].as_f64().is_some_and(|start| start > latest_start) {
        return Err(refuse("is not valid yet; compare the two clocks"));
    }
    Ok(Verified { subject, login_age, claims })
}
