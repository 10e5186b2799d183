//! The HTTP client through which the `openidconnect` library reaches the provider.

use std::pin::Pin;

use crosslogin_protocol::Origin;
use openidconnect::{AsyncHttpClient, HttpRequest, HttpResponse};
use reqwest::StatusCode;
use serde_json::Value;

use super::fault::{Fault, RequestError};
use crate::http::outgoing;

/// In bytes. Far above a key set, or a token with a thousand groups.
const LARGEST_RESPONSE: usize = 1024 * 1024;

pub(crate) struct Transport {
    http: reqwest::Client,
    allows_localhost: bool,
}

impl Transport {
    pub(super) fn new(issuer: &Origin) -> reqwest::Result<Self> {
        let http = outgoing::client_for(issuer).user_agent(outgoing::USER_AGENT);
        Ok(Self { http: http.build()?, allows_localhost: !issuer.is_https() })
    }

    /// Refuses an endpoint without TLS, unless it and the issuer are plain http on localhost.
    pub(super) fn check_endpoint(&self, url: &url::Url) -> Result<(), Fault> {
        match Origin::of(url) {
            Ok(origin) if origin.is_https() || self.allows_localhost => Ok(()),
            _ => Err(Fault::Invalid(format!(
                "the provider's endpoint {} is not https",
                without_query(url)
            ))),
        }
    }

    /// Returns any response but a temporary failure. The caller sets the deadline.
    pub(crate) async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Fault> {
        let request = reqwest::Request::try_from(request)
            .map_err(|error| Fault::of("an endpoint", &error.without_url()))?;
        self.check_endpoint(request.url())?;
        let url = without_query(request.url()).to_owned();
        let failed = |error: reqwest::Error| {
            let cause = outgoing::root_cause(&error).unwrap_or_else(|| "the request failed".into());
            Fault::Unavailable(format!("{url} cannot be reached: {cause}"))
        };
        let mut response = self.http.execute(request).await.map_err(failed)?;
        let status = response.status();
        if status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS {
            return Err(Fault::Unavailable(format!("{url} gives {status}")));
        }
        let mut whole = HttpResponse::default();
        *whole.status_mut() = status;
        *whole.headers_mut() = std::mem::take(response.headers_mut());
        while let Some(chunk) = response.chunk().await.map_err(failed)? {
            if whole.body().len() + chunk.len() > LARGEST_RESPONSE {
                return Err(Fault::Invalid(format!("{url} gives over {LARGEST_RESPONSE} bytes")));
            }
            whole.body_mut().extend_from_slice(&chunk);
        }
        Ok(whole)
    }

    /// Returns a client for the library, which removes the `unused` fields from a JSON response. The
    /// library would refuse the whole response for one field of the wrong type.
    pub(super) fn ignoring(&self, unused: &'static [&'static str]) -> LibraryTransport<'_> {
        LibraryTransport { transport: self, unused }
    }
}

pub(super) struct LibraryTransport<'a> {
    transport: &'a Transport,
    unused: &'static [&'static str],
}

impl<'a> AsyncHttpClient<'a> for LibraryTransport<'_> {
    type Error = RequestError;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse, RequestError>> + Send + 'a>>;

    fn call(&'a self, request: HttpRequest) -> Self::Future {
        Box::pin(async move {
            let mut response = self.transport.send(request).await.map_err(RequestError)?;
            if let Ok(Value::Object(mut fields)) = serde_json::from_slice(response.body()) {
                fields.retain(|name, _| !self.unused.contains(&name.as_str()));
                *response.body_mut() = Value::Object(fields).to_string().into();
            }
            Ok(response)
        })
    }
}

fn without_query(url: &url::Url) -> &str {
    &url[..url::Position::AfterPath]
}
