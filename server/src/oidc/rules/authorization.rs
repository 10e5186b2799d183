//! Parsing an authorization request, and deciding how to answer it (OpenID Connect Core, section
//! 3.1.2).

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize};

use super::{OAuthError, Parameters, Scope, claims::subject};
use crate::{
    authority::{Acr, ClientRecord, SessionRecord},
    values::redirect,
};

const LONGEST_STATE: usize = 4096;
const LONGEST_NONCE: usize = 512;
/// How long a login that the request asked for still counts as new. The sign-in page may offer to
/// add a passkey before it sends the browser back.
const NEW_LOGIN_LIFETIME: Duration = Duration::from_secs(600);

/// The client that made the request, and where the response goes. The browser is redirected only if
/// both the client and the redirect URI are registered (RFC 6749, section 4.1.2.1).
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Requester {
    pub(crate) client_id: String,
    #[serde(rename = "address")]
    pub(crate) redirect_uri: String,
    pub(crate) state: Option<String>,
    /// Whether the response goes in a posted form (OAuth 2.0 Form Post Response Mode).
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) form_post: bool,
}

/// The validated parameters of an authorization request.
#[derive(Serialize, Deserialize)]
pub(crate) struct Authorization {
    pub(super) scope: Scope,
    /// Whether the scope has `offline_access`, which selects no claim.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) offline_access: bool,
    pub(super) nonce: Option<String>,
    /// The PKCE code challenge. The S256 method is the same hash as [`TokenHash`].
    pub(super) challenge: Option<TokenHash>,
    /// Whether the request has `prompt=none`, which forbids showing any page.
    pub(crate) silent: bool,
    /// The longest time since authentication that the client accepts. `prompt=login` makes it zero.
    pub(crate) max_age: Option<Duration>,
    /// The `sub` of the account that `id_token_hint` names.
    pub(crate) expected: Option<String>,
    /// Those of the request's `acr_values` that this server has. Other values are ignored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    acr_values: Vec<Acr>,
}

/// Records that the person was sent to the sign-in page for this request.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Prompted {
    pub(crate) at: Timestamp,
    /// The session that the browser had then, which did not satisfy the request.
    pub(crate) former: Option<TokenHash>,
}

/// The next step for an authorization request.
pub(crate) enum Next<'a> {
    /// Send the person to the sign-in page.
    LogIn,
    /// The same, because the client does not accept the way in which the session was let in.
    LogInAnotherWay,
    /// Show an error page, because the account is in none of the client's groups.
    Forbid(&'a SessionRecord),
    /// Issue an authorization code for this session.
    Grant(&'a SessionRecord),
}

impl Requester {
    pub(crate) fn state(parameters: &Parameters) -> Result<Option<String>, OAuthError> {
        Ok(parameters.at_most(LONGEST_STATE, "state")?.map(str::to_owned))
    }

    /// Reads `state` and `response_mode`. They come first, because an error response needs them.
    pub(crate) fn read(&mut self, parameters: &Parameters) -> Result<(), OAuthError> {
        let mode = parameters.get("response_mode");
        let is_web = redirect::is_web(&self.redirect_uri);
        self.form_post = is_web && matches!(mode, Ok(Some("form_post")));
        self.state = Self::state(parameters)?;
        match mode? {
            None | Some("query") => Ok(()),
            _ if self.form_post => Ok(()),
            _ => Err(OAuthError::invalid_request(
                "response_mode must be query, or form_post with an http or https redirect_uri.",
            )),
        }
    }

    /// Returns whether the person must agree before a code is issued. Nothing shows which program has
    /// made such a client's request, or will get the code (RFC 8252, section 8.6). No other program
    /// can listen at the issuer's own origin.
    pub(crate) fn needs_agreement(&self, client: &ClientRecord, issuer: &str) -> bool {
        let is_at_issuer =
            self.redirect_uri.strip_prefix(issuer).is_some_and(|path| path.starts_with('/'));
        client.settings.public && redirect::is_claimable(&self.redirect_uri) && !is_at_issuer
    }
}

impl Authorization {
    /// Validates the request's parameters (OpenID Connect Core, sections 3.1.2.1 and 3.1.2.2).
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
        let prompts = parameters.get("prompt")?.unwrap_or_default();
        let prompts = Vec::from_iter(prompts.split_whitespace());
        let silent = prompts.contains(&"none");
        if silent && prompts.len() > 1 {
            return Err(OAuthError::invalid_request("prompt=none stands alone."));
        }
        let seconds = parameters.get("max_age")?.map(str::parse).transpose();
        let seconds =
            seconds.map_err(|_| OAuthError::invalid_request("max_age must be whole seconds."))?;
        let forces_login = prompts.contains(&"login") || prompts.contains(&"select_account");
        let acr_values = parameters.get("acr_values")?.unwrap_or_default();
        Ok(Self {
            scope: Scope::asked(parameters.get("scope")?),
            offline_access: Scope::asks_for_offline_access(parameters.get("scope")?),
            nonce: parameters.at_most(LONGEST_NONCE, "nonce")?.map(str::to_owned),
            challenge: challenge(parameters, client)?,
            silent,
            max_age: if forces_login {
                Some(Duration::ZERO)
            } else {
                seconds.map(Duration::from_secs)
            },
            expected: None,
            // With commas, as `--acr` takes them, a list would otherwise restrict nothing.
            acr_values: Acr::ALL
                .into_iter()
                .filter(|acr| acr_values.split([' ', ',']).any(|asked| asked == acr.as_str()))
                .collect(),
        })
    }

    /// Returns the `acr` values that both the request and the client's settings accept.
    pub(crate) fn accepted(&self, client: &ClientRecord) -> Vec<Acr> {
        let is_asked = |acr: &Acr| self.acr_values.is_empty() || self.acr_values.contains(acr);
        Acr::ALL.into_iter().filter(is_asked).filter(|acr| client.settings.accepts(*acr)).collect()
    }

    /// Decides the next step, given the browser's session (OpenID Connect Core, section 3.1.2.3).
    /// An error is for the client's redirect URI (section 3.1.2.6).
    pub(crate) fn next<'a>(
        &self,
        client: &ClientRecord,
        session: Option<&'a SessionRecord>,
        prompted: Option<Prompted>,
        now: Timestamp,
    ) -> Result<Next<'a>, OAuthError> {
        let accepted = self.accepted(client);
        if accepted.is_empty() {
            let description = "The client is registered to accept none of these acr_values.";
            return Err(OAuthError::new("unmet_authentication_requirements", description));
        }
        let logged_in_after_prompt =
            session.zip(prompted).is_some_and(|(session, prompt)| prompt.is_met_by(session, now));
        let is_recent_enough = |session: &&SessionRecord| {
            let within = |age: Duration| !age.is_zero() && now < session.authenticated_at() + age;
            logged_in_after_prompt || self.max_age.is_none_or(within)
        };
        let is_expected = |session: &&SessionRecord| {
            self.expected.as_ref().is_none_or(|id| *id == subject(&session.account().id))
        };
        let login_required = |description| Err(OAuthError::new("login_required", description));
        match session.filter(is_recent_enough).filter(is_expected) {
            Some(session) if !client.is_within_reach_of(session) => match self.silent {
                true => login_required("The phone would have to approve this application."),
                false => Ok(Next::LogIn),
            },
            Some(session) if client.admits(session) => {
                match accepted.contains(&session.grant.acr()) {
                    true => Ok(Next::Grant(session)),
                    false if self.silent => login_required("The session's acr is not accepted."),
                    false => Ok(Next::LogInAnotherWay),
                }
            }
            Some(_) if self.silent => Err(OAuthError::not_admitted("access_denied")),
            Some(session) => Ok(Next::Forbid(session)),
            None if self.silent => login_required("The person would have to log in."),
            None if logged_in_after_prompt => {
                login_required("Another account than the hint's logged in.")
            }
            None => Ok(Next::LogIn),
        }
    }
}

impl Prompted {
    /// Returns whether `session` comes from a recent login that the person made after the prompt.
    pub(crate) fn is_met_by(self, session: &SessionRecord, now: Timestamp) -> bool {
        let at = session.authenticated_at();
        self.former != Some(session.token_hash) && self.at <= at && now < at + NEW_LOGIN_LIFETIME
    }
}

/// Reads the PKCE code challenge (RFC 7636, section 4.3). An absent method means `plain`, which is
/// refused.
fn challenge(
    parameters: &Parameters,
    client: &ClientRecord,
) -> Result<Option<TokenHash>, OAuthError> {
    let invalid = OAuthError::invalid_request;
    match (parameters.get("code_challenge")?, parameters.get("code_challenge_method")?) {
        (None, _) if client.settings.public => Err(invalid("A public client must use PKCE.")),
        (None, None) => Ok(None),
        (None, Some(_)) => Err(invalid("code_challenge is missing.")),
        (Some(text), Some("S256")) => serde_json::from_value(text.into())
            .map_err(|_| invalid("code_challenge must be 43 characters of base64url.")),
        (Some(_), _) => Err(invalid("code_challenge_method must be S256.")),
    }
}
