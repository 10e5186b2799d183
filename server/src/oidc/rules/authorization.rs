//! A request at the authorization endpoint, and what is to become of it.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize};

use super::{OAuthError, Parameters, Scope};
use crate::authority::{ClientRecord, SessionRecord};

const LONGEST_STATE: usize = 4096;
const LONGEST_NONCE: usize = 512;
/// How long a login that was asked for counts as new. The offer of a passkey comes in between.
const JUST_NOW: Duration = Duration::from_secs(600);

/// Who asks, and where the answer goes. Until both are known to be registered, none is sent.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Requester {
    pub(crate) client_id: String,
    pub(crate) address: String,
    pub(crate) state: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Authorization {
    pub(super) scope: Scope,
    pub(super) nonce: Option<String>,
    /// PKCE's S256 is the hash that tokens have too.
    pub(super) challenge: Option<TokenHash>,
    /// `prompt=none`.
    silent: bool,
    /// Zero for `prompt=login`.
    max_age: Option<Duration>,
    /// The account that `id_token_hint` names.
    pub(crate) expected: Option<String>,
}

/// When the person was sent to log in for this request, and the session that would not do.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Prompted {
    pub(crate) at: Timestamp,
    pub(crate) former: Option<TokenHash>,
}

pub(crate) enum Next<'a> {
    LogIn,
    /// The account is in none of the client's groups.
    Forbid(&'a SessionRecord),
    Grant(&'a SessionRecord),
}

impl Requester {
    pub(crate) fn state(parameters: &Parameters) -> Result<Option<String>, OAuthError> {
        Ok(parameters.at_most(LONGEST_STATE, "state")?.map(str::to_owned))
    }
}

impl Authorization {
    pub(crate) fn read(parameters: &Parameters, client: &ClientRecord) -> Result<Self, OAuthError> {
        for (name, code) in [
            ("request", "request_not_supported"),
            ("request_uri", "request_uri_not_supported"),
            ("registration", "registration_not_supported"),
        ] {
            if parameters.get(name)?.is_some() {
                return Err(OAuthError::new(code, format!("{name} is not supported.")));
            }
        }
        if parameters.require("response_type")? != "code" {
            return Err(OAuthError::new(
                "unsupported_response_type",
                "response_type must be code.",
            ));
        }
        if parameters.get("response_mode")?.is_some_and(|it| it != "query") {
            return Err(OAuthError::invalid_request("response_mode must be query."));
        }
        let prompts = parameters.get("prompt")?.unwrap_or_default();
        let prompts = Vec::from_iter(prompts.split_whitespace());
        let silent = prompts.contains(&"none");
        if silent && prompts.len() > 1 {
            return Err(OAuthError::invalid_request("prompt=none stands alone."));
        }
        let seconds = parameters.get("max_age")?.map(str::parse).transpose();
        let seconds =
            seconds.map_err(|_| OAuthError::invalid_request("max_age must be whole seconds."))?;
        let anew = prompts.contains(&"login") || prompts.contains(&"select_account");
        Ok(Self {
            scope: Scope::asked(parameters.get("scope")?),
            nonce: parameters.at_most(LONGEST_NONCE, "nonce")?.map(str::to_owned),
            challenge: challenge(parameters, client)?,
            silent,
            max_age: if anew { Some(Duration::ZERO) } else { seconds.map(Duration::from_secs) },
            expected: None,
        })
    }

    pub(crate) fn next<'a>(
        &self,
        client: &ClientRecord,
        session: Option<&'a SessionRecord>,
        prompted: Option<Prompted>,
        now: Timestamp,
    ) -> Result<Next<'a>, OAuthError> {
        let has_answered = session.zip(prompted).is_some_and(|(it, to)| to.is_met_by(it, now));
        let is_young = |session: &&SessionRecord| {
            let within = |age: Duration| !age.is_zero() && now < session.authenticated_at() + age;
            has_answered || self.max_age.is_none_or(within)
        };
        let is_expected =
            |it: &&SessionRecord| self.expected.as_ref().is_none_or(|id| *id == it.account().id);
        let login_required = |description| Err(OAuthError::new("login_required", description));
        match session.filter(is_young).filter(is_expected) {
            Some(session) if client.admits(session) => Ok(Next::Grant(session)),
            Some(_) if self.silent => Err(OAuthError::not_admitted("access_denied")),
            Some(session) => Ok(Next::Forbid(session)),
            None if self.silent => login_required("The person would have to log in."),
            None if has_answered => login_required("Another account than the hint's logged in."),
            None => Ok(Next::LogIn),
        }
    }
}

impl Prompted {
    fn is_met_by(self, session: &SessionRecord, now: Timestamp) -> bool {
        let at = session.authenticated_at();
        self.former != Some(session.token_hash) && self.at <= at && now < at + JUST_NOW
    }
}

fn challenge(
    parameters: &Parameters,
    client: &ClientRecord,
) -> Result<Option<TokenHash>, OAuthError> {
    let wrong = OAuthError::invalid_request;
    match (parameters.get("code_challenge")?, parameters.get("code_challenge_method")?) {
        (None, _) if client.settings.public => Err(wrong("A public client must use PKCE.")),
        (None, None) => Ok(None),
        (None, Some(_)) => Err(wrong("code_challenge is missing.")),
        (Some(text), Some("S256")) => serde_json::from_value(text.into())
            .map_err(|_| wrong("code_challenge must be 43 characters of base64url.")),
        (Some(_), _) => Err(wrong("code_challenge_method must be S256.")),
    }
}
