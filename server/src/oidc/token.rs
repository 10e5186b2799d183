//! The token endpoint (OpenID Connect Core, section 3.1.3).

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, HeaderName, header},
};
use crosslogin_protocol::{Timestamp, TokenHash};
use serde::Serialize;

use super::{
    Provider,
    caller::Caller,
    form::Form,
    grants::ActiveGrant,
    rules::{
        self, Exchange, ExchangeError, IssuedTokens, OAuthError, Parameters, Scope, TOKEN_LIFETIME,
        Token,
    },
};
use crate::{
    authority::ClientRecord,
    events::{AuditEvent, GrantEnding, GrantFields},
    values::redirect::is_registered,
};

pub(super) const GRANT_TYPES: [&str; 3] = [CODE, REFRESH, DEVICE];
const CODE: &str = "authorization_code";
const REFRESH: &str = "refresh_token";
const DEVICE: &str = "urn:ietf:params:oauth:grant-type:device_code";

/// A successful token response (RFC 6749, section 5.1).
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct TokenReply {
    #[schema(inline)]
    token_type: TokenType,
    access_token: String,
    refresh_token: String,
    expires_in: u64,
    scope: String,
    /// With the scope `openid`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    id_token: Option<String>,
}

#[derive(Serialize, utoipa::ToSchema)]
enum TokenType {
    Bearer,
}

pub(crate) async fn exchange(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Result<([(HeaderName, &'static str); 1], Json<TokenReply>), OAuthError> {
    let caller = Caller::of(&headers, &parameters)?;
    let client = caller.client(&mut provider.store.read()).await?;
    let (token, how) = read_grant(&parameters)?;
    let token = Token::parse(token).ok_or_else(OAuthError::no_grant)?;
    match how {
        Exchange::Device => provider.poll(&client, &token).await?,
        Exchange::Code { redirect_uri, .. }
            if !is_registered(redirect_uri, &client.settings.redirect_uris) =>
        {
            return Err(OAuthError::invalid_grant("redirect_uri is not registered."));
        }
        Exchange::Code { .. } | Exchange::Refresh { .. } => {}
    }
    // The future is boxed because it is large, and a device's poll usually returns before this
    // point.
    let reply = Box::pin(issue(&provider, &caller, &client, &token, how)).await?;
    Ok(([(header::PRAGMA, "no-cache")], Json(reply)))
}

async fn issue(
    provider: &Provider,
    caller: &Caller,
    client: &ClientRecord,
    token: &Token,
    how: Exchange<'_>,
) -> Result<TokenReply, OAuthError> {
    // The key is loaded first, so that no code is used up for a response that cannot be signed.
    let key = provider.keys.signer(&provider.store, provider.system.now()).await?;
    let (found, issue, now) = provider.redeem(caller, client, token, how).await?;

    let id_token = issue.scope.has("openid").then(|| {
        let tokens = (&found.family, &issue);
        key.sign(&rules::id_token(&provider.issuer(), (&found.grant, &found.session), tokens, now))
    });
    Ok(TokenReply {
        token_type: TokenType::Bearer,
        access_token: issue.access.expose(),
        refresh_token: issue.refresh.expose(),
        expires_in: now.seconds_until(issue.until),
        scope: match found.grant.is_offline_access() {
            true => format!("{} {}", issue.scope, Scope::OFFLINE_ACCESS),
            false => issue.scope.to_string(),
        },
        id_token: id_token.transpose()?,
    })
}

/// Returns the request's code or refresh token, and its grant type with the other parameters.
fn read_grant(form: &Parameters) -> Result<(&str, Exchange<'_>), OAuthError> {
    Ok(match form.require("grant_type")? {
        CODE => {
            let code = form.require("code")?;
            let redirect_uri = form.require("redirect_uri")?;
            (code, Exchange::Code { redirect_uri, verifier: form.get("code_verifier")? })
        }
        REFRESH => (form.require(REFRESH)?, Exchange::Refresh { scope: form.get("scope")? }),
        DEVICE => (form.require("device_code")?, Exchange::Device),
        _ => {
            let description = format!("grant_type must be one of {}.", GRANT_TYPES.join(", "));
            return Err(OAuthError::new("unsupported_grant_type", description));
        }
    })
}

impl Provider {
    /// Exchanges the code or refresh token under the account's lock. The grant is revoked if the
    /// token was used before, or if the client's settings no longer allow the grant.
    async fn redeem(
        &self,
        caller: &Caller,
        client: &ClientRecord,
        token: &Token,
        how: Exchange<'_>,
    ) -> Result<(ActiveGrant, IssuedTokens, Timestamp), OAuthError> {
        let begun = self.begin(client, token).await?;
        let (mut transaction, mut found, now) = begun.ok_or_else(OAuthError::no_grant)?;
        // The client is authenticated again, because its secret or settings may have changed during
        // the wait for the lock.
        let client = caller.client(&mut transaction.read()).await?;
        let allowed = found.check_allowed(&client, "invalid_grant");
        let ActiveGrant { grant, family, session } = &mut found;
        let is_first = !grant.is_collected();
        grant.collect_by = None;
        grant.used_at = now;
        let until = self.sessions.end_of(grant).min(now + TOKEN_LIFETIME);
        let until =
            self.sessions.borrowed_until(session, grant).map_or(until, |end| end.min(until));

        let (error, ending) =
            match (family.exchange(token, how, now, until, &mut &self.system.rng), allowed) {
                (Ok(issue), Ok(())) => {
                    self.limits.charge_token(TokenHash::of(&grant.id))?;
                    transaction.save_grant(grant, family).await?;
                    if is_first {
                        let event = AuditEvent::GrantMade(GrantFields::of(grant, &client));
                        transaction.record(session.account(), event);
                    }
                    transaction.commit().await?;
                    return Ok((found, issue, now));
                }
                (Ok(_), Err(error)) => (error, GrantEnding::Refused),
                (Err(ExchangeError::Refused(error)), _) => return Err(error),
                (Err(ExchangeError::Reused), _) => {
                    let description = "It was used before, so all that came from it has ended.";
                    let ending = GrantEnding::Reused { application: client.settings.name };
                    (OAuthError::invalid_grant(description), ending)
                }
            };
        transaction.end_grant(grant, ending).await?;
        transaction.commit().await?;
        Err(error)
    }
}
