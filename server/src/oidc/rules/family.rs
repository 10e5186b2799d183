//! A token family: one OAuth grant's authorization code or device code, and all the tokens issued
//! from that code.
//!
//! Refresh tokens rotate, and reusing one revokes the family (RFC 9700, section 4.14.2).

use std::time::Duration;

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};
use rand::CryptoRng;
use serde::{Deserialize, Serialize};

use super::{Authentication, Authorization, Device, OAuthError, Scope, Token};
use crate::{
    authority::{Acr, SessionRecord},
    values::grant_token::secret,
};

/// The lifetime of access tokens and ID tokens. It is short because an ID token cannot be revoked,
/// and some clients, such as kubectl, use the ID token as their credential.
pub(crate) const TOKEN_LIFETIME: Duration = Duration::from_secs(900);
/// How long a used refresh token is still accepted, to allow for concurrent refreshes and lost
/// responses.
const GRACE_PERIOD: Duration = Duration::from_secs(30);
/// The most access tokens that a family stores, and the most used refresh tokens. The oldest are
/// dropped first.
const MAX_STORED_TOKENS: usize = 64;

/// The stored state of a token family. Codes and tokens are stored only as hashes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Family {
    code: TokenHash,
    /// The redirect URI that the authorization code was sent to, or `None` for a device code.
    redirect_uri: Option<String>,
    /// The PKCE code challenge.
    challenge: Option<TokenHash>,
    scope: Scope,
    /// The request's nonce, which only the first ID token carries.
    nonce: Option<String>,
    pub(crate) authentication: Authentication,
    /// The refresh tokens, or `None` until the code is exchanged.
    refresh: Option<RefreshChain>,
    access: Vec<AccessToken>,
}

/// The state of refresh token rotation.
///
/// A refresh token's secret is a random family id, a dot, and a part that changes with each
/// rotation. The family id lets the server detect the reuse of any old refresh token without
/// storing them all.
#[derive(Serialize, Deserialize)]
struct RefreshChain {
    #[serde(rename = "mark")]
    family_id: TokenHash,
    /// The hash of the only refresh token that has not been used.
    current: TokenHash,
    /// The refresh tokens that were used within the grace period, oldest first.
    #[serde(rename = "spent")]
    used: Vec<UsedRefreshToken>,
}

#[derive(Serialize, Deserialize)]
struct UsedRefreshToken {
    hash: TokenHash,
    /// The next refresh token is derived from an HMAC of this nonce, keyed with the used token. So
    /// the server can return the next token again without storing it.
    nonce: String,
    at: Timestamp,
}

#[derive(Serialize, Deserialize)]
struct AccessToken {
    hash: TokenHash,
    scope: Scope,
    until: Timestamp,
}

/// The grant type of a token request, with its parameters other than the code or refresh token.
#[derive(Clone, Copy)]
pub(crate) enum Exchange<'a> {
    Code { redirect_uri: &'a str, verifier: Option<&'a str> },
    Device,
    Refresh { scope: Option<&'a str> },
}

/// The tokens that a successful request is given.
pub(crate) struct IssuedTokens {
    pub(crate) access: Token,
    pub(crate) refresh: Token,
    pub(crate) scope: Scope,
    pub(crate) until: Timestamp,
    pub(super) nonce: Option<String>,
}

pub(crate) enum ExchangeError {
    /// The request is refused and the family must not be saved, so that someone who has only seen a
    /// code cannot invalidate it.
    Refused(OAuthError),
    /// The code or refresh token was used before. It may have been stolen, so the whole family must
    /// be revoked.
    Reused,
}

impl From<OAuthError> for ExchangeError {
    fn from(error: OAuthError) -> Self {
        Self::Refused(error)
    }
}

impl Family {
    pub(crate) fn for_browser(
        code: &Token,
        redirect_uri: &str,
        request: &Authorization,
        session: &SessionRecord,
    ) -> Self {
        Self {
            redirect_uri: Some(redirect_uri.into()),
            challenge: request.challenge,
            nonce: request.nonce.clone(),
            ..Self::new(code.hash(), &request.scope, Authentication::of(session, None))
        }
    }

    pub(crate) fn for_device(device: &Device, session: &SessionRecord, acr: Acr) -> Self {
        Self::new(device.code, &device.scope, Authentication::of(session, Some(acr)))
    }

    fn new(code: TokenHash, scope: &Scope, authentication: Authentication) -> Self {
        Self {
            code,
            redirect_uri: None,
            challenge: None,
            scope: scope.clone(),
            nonce: None,
            authentication,
            refresh: None,
            access: Vec::new(),
        }
    }

    /// Exchanges a code or refresh token for new tokens (RFC 6749, sections 4.1 and 6). The new
    /// access token expires at `until`.
    pub(crate) fn exchange(
        &mut self,
        token: &Token,
        how: Exchange<'_>,
        now: Timestamp,
        until: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<IssuedTokens, ExchangeError> {
        let (refresh, scope) = match how {
            Exchange::Code { redirect_uri, verifier } => {
                (self.redeem(token, Some(redirect_uri), verifier, rng)?, self.scope.clone())
            }
            Exchange::Device => (self.redeem(token, None, None, rng)?, self.scope.clone()),
            Exchange::Refresh { scope } => {
                let chain = self.refresh.as_mut().filter(|chain| chain.has(token));
                let next = chain.ok_or_else(OAuthError::no_grant)?.rotate(token, now, rng)?;
                (next, self.scope.narrowed(scope)?)
            }
        };
        let access = token.sibling(secret(rng));
        self.access.retain(|access| now < access.until);
        push_bounded(
            &mut self.access,
            AccessToken { hash: access.hash(), scope: scope.clone(), until },
        );
        Ok(IssuedTokens { access, refresh, scope, until, nonce: self.nonce.take() })
    }

    /// Returns the scope of an access token, or `None` if the token is unknown or has expired.
    pub(crate) fn scope_of(&self, token: &Token, now: Timestamp) -> Option<&Scope> {
        let hash = token.hash();
        self.access
            .iter()
            .find(|access| access.hash == hash && now < access.until)
            .map(|access| &access.scope)
    }

    /// Returns whether the token is this family's code, any of its refresh tokens, or an access
    /// token that is still stored. The token may have been used, or have expired.
    pub(crate) fn knows(&self, token: &Token) -> bool {
        self.is_refresh(token)
            || token.hash() == self.code
            || self.access.iter().any(|access| access.hash == token.hash())
    }

    /// Revokes a token (RFC 7009, section 2.1), and returns the rest of the family. An access token
    /// is revoked alone. A refresh token revokes the whole family, so the result is `None`.
    pub(crate) fn without(mut self, token: &Token) -> Option<Self> {
        self.access.retain(|access| access.hash != token.hash());
        (!self.is_refresh(token)).then_some(self)
    }

    fn is_refresh(&self, token: &Token) -> bool {
        self.refresh.as_ref().is_some_and(|chain| chain.has(token))
    }

    /// Checks an authorization code or device code, and returns the first refresh token. Reuse is
    /// checked last, so that only a request that is otherwise valid can revoke the family.
    fn redeem(
        &mut self,
        code: &Token,
        redirect_uri: Option<&str>,
        verifier: Option<&str>,
        rng: &mut impl CryptoRng,
    ) -> Result<Token, ExchangeError> {
        let invalid = |description| Err(OAuthError::invalid_grant(description).into());
        if code.hash() != self.code {
            return Err(OAuthError::no_grant().into());
        } else if redirect_uri != self.redirect_uri.as_deref() {
            return invalid("redirect_uri is not the one that the code was sent to.");
        // This is PKCE's check (RFC 7636, section 4.6). It also refuses a verifier without a
        // challenge, which is a downgrade attack (RFC 9700, section 4.8.2).
        } else if verifier.map(TokenHash::of) != self.challenge {
            return invalid("code_verifier does not match the request's code_challenge.");
        } else if verifier.is_some_and(|verifier| !(43..=128).contains(&verifier.len())) {
            return invalid("code_verifier must have 43 to 128 characters.");
        } else if self.refresh.is_some() {
            return Err(ExchangeError::Reused);
        }
        let family_id = secret(rng);
        let first = code.sibling(format!("{family_id}.{}", secret(rng)));
        let chain = RefreshChain {
            family_id: TokenHash::of(&family_id),
            current: first.hash(),
            used: Vec::new(),
        };
        self.refresh = Some(chain);
        Ok(first)
    }
}

impl RefreshChain {
    /// Returns whether the token carries this family's id.
    fn has(&self, token: &Token) -> bool {
        TokenHash::of(family_id_of(token)) == self.family_id
    }

    /// Rotates the current refresh token, and returns the newest. A token in its grace period also
    /// gets the newest token, so after concurrent refreshes the client may keep any of the
    /// responses.
    fn rotate(
        &mut self,
        token: &Token,
        now: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<Token, ExchangeError> {
        // Entries are dropped only from the front, so that clock skew between nodes leaves no gap
        // in the chain.
        let stale = self.used.iter().take_while(|used| now >= used.at + GRACE_PERIOD).count();
        self.used.drain(..stale);
        if token.hash() == self.current {
            push_bounded(
                &mut self.used,
                UsedRefreshToken { hash: self.current, nonce: secret(rng), at: now },
            );
        }
        let start = self.used.iter().position(|used| used.hash == token.hash());
        let steps = &self.used[start.ok_or(ExchangeError::Reused)?..];
        let newest = steps.iter().fold(token.sibling(token.secret.clone()), |token, step| {
            let key = hmac::Key::new(hmac::HMAC_SHA256, token.secret.as_bytes());
            let own = BASE64.encode(hmac::sign(&key, step.nonce.as_bytes()));
            token.sibling(format!("{}.{own}", family_id_of(&token)))
        });
        self.current = newest.hash();
        Ok(newest)
    }
}

fn family_id_of(token: &Token) -> &str {
    token.secret.split('.').next().unwrap_or_default()
}

/// Appends `newest`, and drops the oldest entries beyond [`MAX_STORED_TOKENS`].
fn push_bounded<T>(list: &mut Vec<T>, newest: T) {
    list.push(newest);
    list.drain(..list.len().saturating_sub(MAX_STORED_TOKENS));
}
