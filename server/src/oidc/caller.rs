//! Which client is calling.

use axum::http::{HeaderMap, header};
use base64::{Engine, prelude::BASE64_STANDARD};
use crosslogin_protocol::TokenHash;
use percent_encoding::percent_decode_str;

use super::rules::{OAuthError, Parameters};
use crate::{authority::ClientRecord, store::Reader};

/// Who a request says that it is from, by either way or by both.
pub(super) struct Caller {
    id: String,
    secret: Option<TokenHash>,
}

impl Caller {
    pub(super) fn of(headers: &HeaderMap, form: &Parameters) -> Result<Self, OAuthError> {
        let (id, secret) = (form.get("client_id")?, form.get("client_secret")?.map(TokenHash::of));
        let Some(basic) = Self::in_header(headers)? else {
            let id = id.ok_or_else(|| unknown("Send client_id, in the body or with Basic."))?;
            return Ok(Self { id: id.into(), secret });
        };
        if id.is_some_and(|it| it != basic.id) || (secret.is_some() && secret != basic.secret) {
            return Err(unknown("The body and the Authorization header name different clients."));
        }
        Ok(basic)
    }

    pub(super) async fn client(&self, reader: &mut Reader<'_>) -> Result<ClientRecord, OAuthError> {
        let client = reader.client(&self.id).await?;
        let description = match client.ok_or_else(|| unknown("No client has this id."))? {
            client if client.secret == self.secret => return Ok(client),
            client if client.settings.public => "The client is public, and has no secret.",
            _ => "The client's secret is missing or wrong.",
        };
        tracing::info!(client_id = self.id, "a client was refused: {description}");
        Err(unknown(description))
    }

    /// Some clients add a bearer token to every call, which says nothing here.
    fn in_header(headers: &HeaderMap) -> Result<Option<Self>, OAuthError> {
        let line = headers.get(header::AUTHORIZATION).and_then(|it| it.to_str().ok());
        let basic =
            line.and_then(|it| it.split_once(' ')).filter(|it| it.0.eq_ignore_ascii_case("basic"));
        let Some((_, encoded)) = basic else { return Ok(None) };
        let pair = BASE64_STANDARD.decode(encoded.trim()).unwrap_or_default();
        let pair = str::from_utf8(&pair).ok().and_then(|it| it.split_once(':'));
        let (id, secret) = pair.ok_or_else(|| unknown("The Basic credentials are malformed."))?;
        let [id, secret] = [id, secret].map(|it| percent_decode_str(it).decode_utf8_lossy());
        // A public client may send an empty one.
        let secret = (!secret.is_empty()).then(|| TokenHash::of(&secret));
        Ok(Some(Self { id: id.into(), secret }))
    }
}

fn unknown(description: &str) -> OAuthError {
    OAuthError::new("invalid_client", description)
}
