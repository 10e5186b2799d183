//! The rules of `docs/oidc.md` and of the specifications that it cites, as tables.

mod authorization;
mod claims;
mod device;
mod keys;
mod tokens;

use rand::{SeedableRng, rngs::StdRng};

use super::{
    Authorization, Exchange, ExchangeError, Family, IssuedTokens, OAuthError, Parameters, Token,
};
use crate::authority::{
    SessionRecord,
    fixtures::{at, client},
};

/// The example of RFC 7636, appendix B.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
const REDIRECT_URI: &str = "https://wiki.example/callback";
const WITHOUT_PKCE: Exchange<'_> = Exchange::Code { redirect_uri: REDIRECT_URI, verifier: None };

/// Returns the OAuth error code, or "ok".
fn outcome<T>(result: Result<T, OAuthError>) -> &'static str {
    result.map_or_else(|error| error.code, |_| "ok")
}

fn token(secret: &str) -> Token {
    Token { grant: "grant".into(), secret: secret.into() }
}

/// Parses a confidential client's request for an authorization code, with further parameters.
fn request(query: &str) -> Authorization {
    let query = format!("response_type=code&{query}");
    Authorization::read(&Parameters::parse(query.as_bytes()), &client()).unwrap()
}

/// An OAuth grant whose authorization code is `token("code")`.
struct TestGrant {
    family: Family,
    rng: StdRng,
}

impl TestGrant {
    fn new(query: &str, session: &SessionRecord) -> Self {
        Self::of(Family::for_browser(&token("code"), REDIRECT_URI, &request(query), session))
    }

    fn of(family: Family) -> Self {
        Self { family, rng: StdRng::seed_from_u64(1) }
    }

    /// Returns tokens that last 15 minutes, or else the OAuth error code or "reused".
    fn exchange(
        &mut self,
        token: &Token,
        how: Exchange<'_>,
        now: i64,
    ) -> Result<IssuedTokens, &'static str> {
        let result = self.family.exchange(token, how, at(now), at(now + 900), &mut self.rng);
        result.map_err(|error| match error {
            ExchangeError::Refused(error) => error.code,
            ExchangeError::Reused => "reused",
        })
    }

    fn redeem(&mut self) -> IssuedTokens {
        self.exchange(&token("code"), WITHOUT_PKCE, 0).unwrap()
    }

    fn refresh(&mut self, token: &Token, now: i64) -> Result<IssuedTokens, &'static str> {
        self.exchange(token, Exchange::Refresh { scope: None }, now)
    }
}
