//! Calls the embedded server through its router, by the same contract as any other adapter
//! (`docs/adapter-contract.md`).

use std::{collections::HashMap, sync::Arc};

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::Request,
    http::{HeaderMap, header},
    response::Response,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_server::{BuildError, Builder, Crosslogin, Error};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower::ServiceExt;

#[derive(Clone)]
pub(crate) struct Server {
    pub(crate) crosslogin: Crosslogin,
    router: Router,
    /// The API key never leaves this process.
    key: Arc<str>,
}

impl Server {
    pub(crate) async fn start(builder: Builder) -> Result<Self, BuildError> {
        let key = BASE64.encode(random_bytes());
        let crosslogin = builder.adapter(true).danger_api_key(&key).build().await?;
        Ok(Self { router: crosslogin.router(), crosslogin, key: key.into() })
    }

    pub(crate) async fn forward(&self, request: Request) -> Response {
        let Ok(response) = self.router.clone().oneshot(request).await;
        response
    }

    pub(crate) async fn call(&self, route: &str, body: Value) -> Result<Response, Error> {
        let request = Request::post(format!("/crosslogin/private/{route}"))
            .header(header::AUTHORIZATION, format!("Bearer {}", self.key))
            .header(header::CONTENT_TYPE, "application/json")
            .body(Body::from(body.to_string()))?;
        Ok(self.forward(request).await)
    }

    /// Returns the reply, or `None` for a refusal. A failure of the server is an error.
    pub(crate) async fn ask<Reply: DeserializeOwned>(
        &self,
        route: &str,
        body: Value,
    ) -> Result<Option<Reply>, Error> {
        let (head, body) = self.call(route, body).await?.into_parts();
        if head.status.is_server_error() {
            return Err(format!("private/{route} answered {}", head.status).into());
        }
        let body = to_bytes(body, usize::MAX).await?;
        Ok(head.status.is_success().then(|| serde_json::from_slice(&body)).transpose()?)
    }
}

/// Returns the browser's headers that the private API reads. HTTP/2 may split `Cookie` into lines.
pub(crate) fn browser_headers(headers: &HeaderMap) -> HashMap<&'static str, String> {
    let joined = |name| {
        let lines =
            headers.get_all(name).iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
        Vec::from_iter(lines).join("; ")
    };
    let names = ["cookie", "origin", "sec-fetch-site", "user-agent"].into_iter();
    names.filter(|name| headers.contains_key(*name)).map(|name| (name, joined(name))).collect()
}

#[expect(clippy::disallowed_methods, reason = "this is the adapter's one source of randomness")]
pub(crate) fn random_bytes() -> [u8; 32] {
    rand::random()
}
