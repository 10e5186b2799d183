//! The `upstream` method, whose two steps come before and after the login at the provider
//! (docs/protocol.md, "Login").

use std::{sync::Arc, time::Duration};

use async_trait::async_trait;
use axum::http::header::SET_COOKIE;
use crosslogin_protocol::{Timestamp, TokenHash};
use openidconnect::{OAuth2TokenResponse, TokenResponse, core::CoreAuthPrompt};
use serde::Deserialize;

use super::{
    AuthorizationRequest, Fault, METHOD, RelyingParty,
    attempt::{self, Attempt, Page, Response},
    id_token::{self, Refusal, Verified},
    profile::Profile,
    within_deadline,
};
use crate::{
    authority::Identity,
    error::{Error, Reason},
    methods::{Method, Progress, Route, Step, replies::MethodStep},
};

/// How old the metadata may be when a person leaves. The time is short, so that the page can say that the
/// provider is down, and does not send the person to the browser's error page.
const RECENTLY_REACHED: Duration = Duration::from_secs(30);
/// How long a key that the provider has withdrawn is still accepted.
pub(super) const KEYS_KEPT: Duration = Duration::from_secs(5 * 60);
/// `auth_time` and `iat` are whole seconds, and may come from two of the provider's machines.
const ROUNDING: Duration = Duration::from_secs(5);

pub(crate) struct UpstreamMethod(pub(crate) Arc<RelyingParty>);

#[derive(Deserialize)]
#[serde(tag = "step", rename_all = "snake_case")]
enum Request {
    Start(Start),
    Finish { code: String },
}

#[derive(Deserialize)]
struct Start {
    /// Asks the provider to authenticate the person anew, although they have a session there.
    #[serde(default)]
    again: bool,
    /// At `signin`: returns to the pairing page.
    #[serde(default)]
    pairing: bool,
}

#[async_trait]
impl Method for UpstreamMethod {
    fn name(&self) -> &str {
        METHOD
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let _permit = self.0.capacity.permit_wait(step.peer())?;
        match step.fields()? {
            Request::Start(start) => self.0.start(step, start).await?.into_progress(),
            Request::Finish { code } => {
                self.0.finish(step, &code).await.map(Progress::Authenticated)
            }
        }
    }
}

impl RelyingParty {
    async fn start(&self, step: &Step<'_>, start: Start) -> Result<MethodStep, Error> {
        let metadata = self.client.metadata(RECENTLY_REACHED, self.system.monotonic.now());
        let metadata = within_deadline(metadata).await?;
        let rng = &self.system.rng;
        // A browser keeps its cookie, so that two tabs can be at the provider at once.
        let new_cookie = rng.token();
        let cookie = self.cookie().read(step.headers()).filter(|old| old.len() == new_cookie.len());
        let cookie = cookie.unwrap_or(&new_cookie);
        // Twice the attempt's lifetime, so that a late browser is told so by its own page.
        let header = self.cookie().set(cookie, 2 * attempt::LIFETIME.as_secs());
        step.reply_with(SET_COOKIE, header.try_into()?);
        let max_age = start.again.then_some(Duration::ZERO).or(self.settings.recent_login);
        let attempt = Attempt {
            page: match step.route() {
                Route::Login(session_id) => Page::Phone(session_id),
                _ if start.pairing => Page::Pair,
                _ => Page::SignIn,
            },
            browser: TokenHash::of(cookie),
            nonce: rng.token(),
            code_verifier: rng.token(),
            started_at: step.now(),
            as_of: self.store.read().revision().await?,
            max_age: max_age.map(|age| age.as_secs()),
        };
        let state = self.sealer.seal(attempt::STATE, &attempt, rng)?;
        let Attempt { nonce, code_verifier, .. } = attempt;
        let has_logged_out = self.sessions.cookie.logged_out().read(step.headers()).is_some();
        // `max_age=0` is not enough: authentik, for example, takes zero for no limit.
        let prompt = (start.again || has_logged_out).then_some(CoreAuthPrompt::Login);
        let request = AuthorizationRequest { state, nonce, code_verifier, max_age, prompt };
        Ok(MethodStep::Redirect {
            location: self.client.authorization_url(&metadata, request).into(),
        })
    }

    async fn finish(&self, step: &Step<'_>, sealed: &str) -> Result<Identity, Error> {
        let is_for_this_step = |Response { attempt, .. }: &Response| {
            let is_same_login = match (attempt.page, step.route()) {
                (Page::Phone(started), Route::Login(finished)) => started == finished,
                (Page::SignIn | Page::Pair, Route::Direct) => true,
                _ => false,
            };
            is_same_login && self.was_started_by(attempt, step.headers())
        };
        let response = self.sealer.open(attempt::RESPONSE, sealed).filter(is_for_this_step);
        let response = response.ok_or(Reason::UpstreamExpired)?;
        if !self.spend(&response.attempt).await? {
            return Err(Reason::UpstreamExpired.into());
        }
        let code = authorization_code(&response)?;
        // Read before the provider is asked, so that any revocation for the account from now on voids
        // this login.
        let as_of = self.store.read().revision().await?;
        let (token, profile) = within_deadline(self.ask_provider(&response, code)).await?;
        let authenticated_at = self.authenticated_at(&response.attempt, &token)?;
        let identity = self.admit(&response.attempt, &token, profile, as_of).await?;
        let logged_out = self.sessions.cookie.logged_out();
        if logged_out.read(step.headers()).is_some() {
            step.reply_with(SET_COOKIE, logged_out.set("", 0).try_into()?);
        }
        Ok(Identity { authenticated_at, ..identity })
    }

    async fn ask_provider(
        &self,
        response: &Response,
        code: &str,
    ) -> Result<(Verified, Profile), Fault> {
        let Self { client, system, .. } = self;
        let Response { attempt, iss, .. } = response;
        let mut metadata = client.metadata(KEYS_KEPT, system.monotonic.now()).await?;
        // RFC 9207, section 2.4.
        let sends_iss =
            metadata.additional_metadata().authorization_response_iss_parameter_supported;
        if iss.as_ref().map_or(sends_iss == Some(true), |iss| *iss != client.upstream.issuer) {
            return Err(Fault::Invalid(
                "the provider's redirect has a wrong or missing iss".into(),
            ));
        }
        let tokens = client.exchange(&metadata, code, &attempt.code_verifier).await?;
        let missing = || Fault::Invalid("the provider's token endpoint gave no ID token".into());
        let id_token = tokens.id_token().ok_or_else(missing)?;
        let verify = |metadata: &_| {
            let client_id = &client.upstream.client_id;
            id_token::verify(id_token, metadata, client_id, &attempt.nonce, system.now())
        };
        let token = match verify(&metadata) {
            Err(Refusal::Signature(_)) => {
                metadata = client.metadata(Duration::ZERO, system.monotonic.now()).await?;
                verify(&metadata)?
            }
            outcome => outcome?,
        };
        let groups_claim = client.upstream.groups_claim.as_deref();
        let mut profile = Profile::read(&token.claims, groups_claim);
        if !profile.is_complete() {
            let claims = client.user_info(&metadata, tokens.access_token(), &token.subject).await?;
            profile = profile.or(Profile::read(&claims, groups_claim));
        }
        Ok((token, profile))
    }

    /// Returns when the person authenticated, if the provider says. The browser could have removed
    /// `max_age` from the URL, so the age is checked here too.
    fn authenticated_at(
        &self,
        attempt: &Attempt,
        token: &Verified,
    ) -> Result<Option<Timestamp>, Error> {
        let Some(age) = token.login_age else {
            if self.settings.recent_login.is_none() {
                return Ok(None);
            }
            return Err(Fault::Invalid(
                "the provider's ID token has no auth_time, which --recent-login needs".into(),
            )
            .into());
        };
        let now = self.system.now();
        let age_in_millis = i64::try_from(age.as_millis()).unwrap_or(i64::MAX);
        let at = Timestamp::from_millis(now.millis().saturating_sub(age_in_millis).max(0));
        match attempt.max_age.map(Duration::from_secs) {
            Some(max_age) if at + max_age + ROUNDING < attempt.started_at => {
                Err(Reason::UpstreamNotRecent.into())
            }
            // An application that asked for a new login compares this time with that of its request.
            Some(Duration::ZERO) => Ok(Some(at.max(attempt.started_at))),
            _ => Ok(Some(at)),
        }
    }
}

/// Returns the code of a successful response (OpenID Connect Core, sections 3.1.2.5 and 3.1.2.6).
fn authorization_code(response: &Response) -> Result<&str, Error> {
    let description = response.error_description.as_deref().unwrap_or("no description");
    let cause =
        |error| format!("the provider refused the authorization request: {error}: {description}");
    Err(match (response.error.as_deref(), &response.code) {
        (None, Some(code)) => return Ok(code),
        (Some("access_denied"), _) => return Err(Reason::UpstreamDenied.into()),
        (Some(error @ ("server_error" | "temporarily_unavailable")), _) => {
            Fault::Unavailable(cause(error))
        }
        (Some(error), _) => Fault::Invalid(cause(error)),
        (None, None) => Fault::Invalid("the provider's redirect has no usable code".into()),
    }
    .into())
}
