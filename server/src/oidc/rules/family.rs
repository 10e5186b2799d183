//! One grant's code, and all the tokens that come from it.

use std::time::Duration;

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};
use rand::CryptoRng;
use serde::{Deserialize, Serialize};

use super::{Authentication, Authorization, Device, OAuthError, Scope, Token};
use crate::{authority::SessionRecord, values::grant_token::secret};

/// An ID token cannot be called back, and kubectl uses it as its credential.
pub(crate) const TOKEN_LIFETIME: Duration = Duration::from_secs(900);
/// For refreshes that race, and for a reply that was lost.
const GRACE: Duration = Duration::from_secs(30);
/// Of access tokens, and of refresh tokens within their grace.
const MOST_KEPT: usize = 64;

#[derive(Serialize, Deserialize)]
pub(crate) struct Family {
    code: TokenHash,
    /// `None` for a device's code.
    redirect_uri: Option<String>,
    challenge: Option<TokenHash>,
    scope: Scope,
    nonce: Option<String>,
    pub(super) authentication: Authentication,
    /// `None` until the code is used.
    refresh: Option<Chain>,
    access: Vec<Access>,
}

/// A refresh token's secret is the family's mark, a dot, and a part of its own. So one from any
/// time ago is known again, though none is kept.
#[derive(Serialize, Deserialize)]
struct Chain {
    mark: TokenHash,
    current: TokenHash,
    /// Oldest first.
    spent: Vec<Spent>,
}

#[derive(Serialize, Deserialize)]
struct Spent {
    hash: TokenHash,
    /// With the token itself, this gives the next one.
    nonce: String,
    at: Timestamp,
}

#[derive(Serialize, Deserialize)]
struct Access {
    hash: TokenHash,
    scope: Scope,
    until: Timestamp,
}

/// What a client brings to the token endpoint, besides its code or token.
#[derive(Clone, Copy)]
pub(crate) enum Exchange<'a> {
    Code { redirect_uri: &'a str, verifier: Option<&'a str> },
    Device,
    Refresh { scope: Option<&'a str> },
}

/// What it gets.
pub(crate) struct Issue {
    pub(crate) access: Token,
    pub(crate) refresh: Token,
    pub(crate) scope: Scope,
    pub(crate) until: Timestamp,
    pub(super) nonce: Option<String>,
}

pub(crate) enum ExchangeError {
    /// Nothing changes, so that someone who has only seen a code cannot spoil it.
    Refused(OAuthError),
    /// Two parties have had it, so the whole family must end.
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
            ..Self::new(code.hash(), &request.scope, Authentication::of(session, false))
        }
    }

    pub(crate) fn for_device(device: &Device, session: &SessionRecord) -> Self {
        Self::new(device.code, &device.scope, Authentication::of(session, true))
    }

    fn new(code: TokenHash, scope: &Scope, authentication: Authentication) -> Self {
        let (redirect_uri, challenge, nonce, refresh, access) = Default::default();
        let scope = scope.clone();
        Self { code, redirect_uri, challenge, scope, nonce, authentication, refresh, access }
    }

    /// The new tokens last until `until`.
    pub(crate) fn exchange(
        &mut self,
        token: &Token,
        how: Exchange<'_>,
        now: Timestamp,
        until: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<Issue, ExchangeError> {
        let (refresh, scope) = match how {
            Exchange::Code { redirect_uri, verifier } => {
                (self.redeem(token, Some(redirect_uri), verifier, rng)?, self.scope.clone())
            }
            Exchange::Device => (self.redeem(token, None, None, rng)?, self.scope.clone()),
            Exchange::Refresh { scope } => {
                let chain = self.refresh.as_mut().filter(|it| it.has(token));
                let next = chain.ok_or_else(OAuthError::no_grant)?.follow(token, now, rng)?;
                (next, self.scope.narrowed(scope)?)
            }
        };
        let access = token.sibling(secret(rng));
        self.access.retain(|it| now < it.until);
        keep(&mut self.access, Access { hash: access.hash(), scope: scope.clone(), until });
        Ok(Issue { access, refresh, scope, until, nonce: self.nonce.take() })
    }

    /// What an access token is good for.
    pub(crate) fn scope_of(&self, token: &Token, now: Timestamp) -> Option<&Scope> {
        let hash = token.hash();
        self.access.iter().find(|it| it.hash == hash && now < it.until).map(|it| &it.scope)
    }

    /// Whether the token was ever worth anything here, short of an access token that is long gone.
    pub(crate) fn knows(&self, token: &Token) -> bool {
        self.is_refresh(token)
            || token.hash() == self.code
            || self.access.iter().any(|it| it.hash == token.hash())
    }

    /// What is left once a token is revoked. An access token goes alone, and a refresh token takes all.
    pub(crate) fn without(mut self, token: &Token) -> Option<Self> {
        self.access.retain(|it| it.hash != token.hash());
        (!self.is_refresh(token)).then_some(self)
    }

    fn is_refresh(&self, token: &Token) -> bool {
        self.refresh.as_ref().is_some_and(|it| it.has(token))
    }

    fn redeem(
        &mut self,
        code: &Token,
        redirect_uri: Option<&str>,
        verifier: Option<&str>,
        rng: &mut impl CryptoRng,
    ) -> Result<Token, ExchangeError> {
        let wrong = |description| Err(OAuthError::invalid_grant(description).into());
        if code.hash() != self.code {
            return Err(OAuthError::no_grant().into());
        } else if redirect_uri != self.redirect_uri.as_deref() {
            return wrong("redirect_uri is not the one that the code was sent to.");
        // Also a verifier without a challenge, which someone has then stripped from the request.
        } else if verifier.map(TokenHash::of) != self.challenge {
            return wrong("code_verifier does not match the request's code_challenge.");
        } else if verifier.is_some_and(|it| !(43..=128).contains(&it.len())) {
            return wrong("code_verifier must have 43 to 128 characters.");
        } else if self.refresh.is_some() {
            return Err(ExchangeError::Reused);
        }
        let mark = secret(rng);
        let first = code.sibling(format!("{mark}.{}", secret(rng)));
        let chain = Chain { mark: TokenHash::of(&mark), current: first.hash(), spent: Vec::new() };
        self.refresh = Some(chain);
        Ok(first)
    }
}

impl Chain {
    fn has(&self, token: &Token) -> bool {
        TokenHash::of(mark_of(token)) == self.mark
    }

    /// Racers all get the newest token, so it does not matter whose reply a client keeps.
    fn follow(
        &mut self,
        token: &Token,
        now: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<Token, ExchangeError> {
        // From the front alone, so that nodes whose clocks differ leave no gap in the chain.
        let stale = self.spent.iter().take_while(|it| now >= it.at + GRACE).count();
        self.spent.drain(..stale);
        if token.hash() == self.current {
            keep(&mut self.spent, Spent { hash: self.current, nonce: secret(rng), at: now });
        }
        let start = self.spent.iter().position(|it| it.hash == token.hash());
        let steps = &self.spent[start.ok_or(ExchangeError::Reused)?..];
        let newest = steps.iter().fold(token.sibling(token.secret.clone()), |token, step| {
            let key = hmac::Key::new(hmac::HMAC_SHA256, token.secret.as_bytes());
            let own = BASE64.encode(hmac::sign(&key, step.nonce.as_bytes()));
            token.sibling(format!("{}.{own}", mark_of(&token)))
        });
        self.current = newest.hash();
        Ok(newest)
    }
}

fn mark_of(token: &Token) -> &str {
    token.secret.split('.').next().unwrap_or_default()
}

fn keep<T>(list: &mut Vec<T>, newest: T) {
    list.push(newest);
    list.drain(..list.len().saturating_sub(MOST_KEPT));
}
