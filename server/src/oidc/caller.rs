//! Client authentication: `client_secret_basic`, `client_secret_post`, or `none` for a public
//! client.

use axum::http::{HeaderMap, header};
use base64::{Engine, prelude::BASE64_STANDARD};
use crosslogin_protocol::TokenHash;
use percent_encoding::percent_decode_str;

use super::rules::{OAuthError, Parameters};
use crate::{authority::ClientRecord, store::Reader};

/// The client id and secret that a request presents, in its `Authorization` header, its body, or
/// both. They have not been verified yet.
pub(super) struct Caller {
    id: String,
    secret: Option<TokenHash>,
    /// A Basic header's secret as it was sent. Many clients do not percent-encode the secret.
    undecoded_secret: Option<TokenHash>,
}

impl Caller {
    pub(super) fn of(headers: &HeaderMap, form: &Parameters) -> Result<Self, OAuthError> {
        let id = form.get("client_id")?;
        let secret = form.get("client_secret")?.map(hash);
        let Some(basic) = Self::in_header(headers)? else {
            let id =
                id.ok_or_else(|| invalid_client("Send client_id, in the body or with Basic."))?;
            return Ok(Self { id: id.into(), secret, undecoded_secret: None });
        };
        if id.is_some_and(|id| id != basic.id) || (secret.is_some() && !basic.presents(secret)) {
            return Err(invalid_client(
                "The body and the Authorization header name different clients.",
            ));
        }
        Ok(basic)
    }

    /// Returns the client, if the presented secret is right.
    pub(super) async fn client(&self, reader: &mut Reader<'_>) -> Result<ClientRecord, OAuthError> {
        let client = reader.client(&self.id).await?;
        let description = match client.ok_or_else(|| invalid_client("No client has this id."))? {
            client if self.presents(client.secret) => return Ok(client),
            client if client.settings.public => "The client is public, and has no secret.",
            _ => "The client's secret is missing or wrong.",
        };
        tracing::info!(client_id = self.id, "a client was refused: {description}");
        Err(invalid_client(description))
    }

    fn presents(&self, secret: Option<TokenHash>) -> bool {
        self.secret == secret || secret.is_some() && self.undecoded_secret == secret
    }

    /// Reads HTTP Basic credentials. Other schemes are ignored, because some clients add a bearer
    /// token to every request.
    fn in_header(headers: &HeaderMap) -> Result<Option<Self>, OAuthError> {
        let line = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
        let basic = line
            .and_then(|line| line.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("basic"));
        let Some((_, encoded)) = basic else { return Ok(None) };
        let pair = BASE64_STANDARD.decode(encoded.trim()).unwrap_or_default();
        let pair = str::from_utf8(&pair).ok().and_then(|pair| pair.split_once(':'));
        let (id, secret) =
            pair.ok_or_else(|| invalid_client("The Basic credentials are malformed."))?;
        let undecoded_secret = Some(hash(secret));
        let [id, secret] = [id, secret].map(|part| percent_decode_str(part).decode_utf8_lossy());
        // A public client may send an empty secret.
        let secret = (!secret.is_empty()).then(|| hash(&secret));
        Ok(Some(Self { id: id.into(), secret, undecoded_secret }))
    }
}

/// No client secret has whitespace, but oauth2-proxy sends the line break that ends its secret's file.
fn hash(secret: &str) -> TokenHash {
    TokenHash::of(secret.trim())
}

fn invalid_client(description: &str) -> OAuthError {
    OAuthError::new("invalid_client", description)
}
