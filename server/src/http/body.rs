//! Reads request bodies, and parses JSON with errors that name the field.

use std::{pin::pin, sync::Arc, time::Duration};

use axum::{
    body::Bytes,
    extract::{DefaultBodyLimit, FromRef, FromRequest, Request},
    http::{HeaderMap, StatusCode, header},
};
use crosslogin_protocol::{ErrorCode, message::MAX_BODY};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tokio::time::timeout;

use super::{Capacity, Peer, SameOrigin};
use crate::{error::Error, settings::Settings};

/// A request whose body takes longer than this needs a permit to keep waiting.
const GRACE_PERIOD: Duration = Duration::from_millis(500);
const READ_TIMEOUT: Duration = Duration::from_secs(10);

/// An extractor for a JSON object of bounded size, from a request that passes the CSRF check.
pub(crate) struct Body<T>(pub(crate) T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Body<T>
where
    Arc<Settings>: FromRef<S>,
    Arc<Capacity>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request(request: Request, state: &S) -> Result<Self, Error> {
        let settings = Arc::<Settings>::from_ref(state);
        SameOrigin::check(request.headers(), &settings.url.origin)?;
        // An HTML form cannot send this content type. A script on another site needs a CORS
        // preflight for it, which the server never grants.
        if !has_type(request.headers(), "application/json") {
            return Err(Error::invalid("Send Content-Type: application/json.")
                .with_status(StatusCode::UNSUPPORTED_MEDIA_TYPE));
        }
        let bytes = read(request, state).await?;
        // Parsing through a `Value` is slower, so the fast path skips it. It gives better errors.
        if let (Some(b'{'), Ok(request)) = (bytes.first(), serde_json::from_slice(&bytes)) {
            return Ok(Self(request));
        }
        let json: Value = serde_json::from_slice(&bytes)
            .map_err(|error| Error::invalid(format!("The body is not JSON: {error}.")))?;
        if !json.is_object() {
            return Err(Error::invalid("The body must be a JSON object."));
        }
        fields(&json).map(Self)
    }
}

/// An extractor for a request's headers and its body of bounded size, with no CSRF check.
pub(crate) struct Raw(pub(crate) HeaderMap, pub(crate) Bytes);

impl<S: Send + Sync> FromRequest<S> for Raw
where
    Arc<Settings>: FromRef<S>,
    Arc<Capacity>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request(request: Request, state: &S) -> Result<Self, Error> {
        Ok(Self(request.headers().clone(), read(request, state).await?))
    }
}

/// Reads a request's body, with limits on its size and on the time that it takes to arrive.
pub(crate) async fn read<S: Send + Sync>(mut request: Request, state: &S) -> Result<Bytes, Error>
where
    Arc<Settings>: FromRef<S>,
    Arc<Capacity>: FromRef<S>,
{
    DefaultBodyLimit::max(MAX_BODY).apply(&mut request);
    let peer = Peer::sending(request.headers(), request.extensions(), &Arc::from_ref(state));
    let mut reading = pin!(Bytes::from_request(request, state));
    let bytes = match timeout(GRACE_PERIOD, &mut reading).await {
        Ok(bytes) => bytes,
        Err(_) => {
            let capacity = Arc::<Capacity>::from_ref(state).permit_wait(&peer);
            let _permit = capacity.map_err(|_| Error::of(ErrorCode::SlowDown))?;
            timeout(READ_TIMEOUT - GRACE_PERIOD, reading).await.map_err(|_| {
                Error::invalid("The body came too slowly.").with_status(StatusCode::REQUEST_TIMEOUT)
            })?
        }
    };
    bytes.map_err(|rejection| match rejection.status() {
        StatusCode::PAYLOAD_TOO_LARGE => Error::of(ErrorCode::TooLarge),
        _ => Error::invalid("The body did not arrive whole."),
    })
}

/// Deserialises the fields of `T` from a JSON object.
pub(crate) fn fields<T: DeserializeOwned>(json: &Value) -> Result<T, Error> {
    // Tracking the field's path is slower, so it is done only to report an error.
    T::deserialize(json)
        .or_else(|_| serde_path_to_error::deserialize(json))
        .map_err(|error| Error::invalid(format!("The request is malformed: {error}.")))
}

pub(crate) fn has_type(headers: &HeaderMap, media_type: &str) -> bool {
    let value = headers.get(header::CONTENT_TYPE);
    let essence = value.and_then(|value| value.to_str().ok()?.split(';').next());
    essence.is_some_and(|essence| essence.trim().eq_ignore_ascii_case(media_type))
}
