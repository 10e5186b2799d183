//! Plays the phone, so that a service can test its login without a network.

use std::collections::BTreeMap;

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::Request,
    http::header,
    response::Response,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::ClaimToken;
use serde_json::{Value, json};
use tower::ServiceExt;

use crate::private_api::random_bytes;

/// A client of the service's router that keeps cookies, and follows no redirect.
#[derive(Clone)]
pub struct Browser {
    app: Router,
    origin: String,
    cookies: BTreeMap<String, String>,
}

impl Browser {
    /// `app` is the whole service with its layers, and `origin` is the server's public URL.
    pub fn new(app: Router, origin: &str) -> Self {
        Self { app, origin: origin.trim_end_matches('/').to_owned(), cookies: BTreeMap::new() }
    }

    /// Sends a `GET` request.
    pub async fn get(&mut self, path: &str) -> Response {
        self.send(Request::get(path).body(Body::empty()).expect("a valid path")).await
    }

    /// Sends a `POST` request.
    pub async fn post(
        &mut self,
        path: &str,
        content_type: &str,
        body: impl Into<Body>,
    ) -> Response {
        let request = Request::post(path).header(header::CONTENT_TYPE, content_type);
        let request = request.header(header::ORIGIN, &self.origin).body(body.into());
        self.send(request.expect("a valid path and content type")).await
    }

    /// Returns another browser, which this browser has logged in to its own account by every step of
    /// a real login. The error names the step that failed.
    pub async fn log_in_another(&mut self) -> Result<Self, String> {
        let mut computer = Self::new(self.app.clone(), &self.origin);
        let token: ClaimToken = serde_json::from_value(BASE64.encode(random_bytes()).into())
            .map_err(|error| error.to_string())?;
        let id = token.session_id();

        let start = json!({"session_id": id, "method": "redirect", "step": "start"});
        self.step("login", start, "redirect").await?;
        let shown =
            self.step("vouch", json!({"session_id": id, "action": "show"}), "confirm").await?;
        let press =
            json!({"session_id": id, "action": "confirm", "confirmation": shown["confirmation"]});
        let vouched = self.step("vouch", press, "vouched").await?;
        let code = text(&vouched["location"]).rsplit("&code=").next();
        let finish =
            json!({"session_id": id, "method": "redirect", "step": "finish", "code": code});
        let app = self.step("login", finish, "authenticated").await?["approve_token"].take();

        let claim = json!({"session_id": id, "claim_token": token});
        let claimed = computer.step("claim", claim.clone(), "claimed").await?;
        // These requests have no IP address, so the computer is an unrecognised browser.
        let status = json!({"approve_token": app, "guard": true, "action": "status"});
        let status = self.step("approve", status, "claimed").await?;
        let verification = text(&status["guard"]["address"]).trim_start_matches("/crosslogin/");
        computer.step(verification, claim, "confirmed").await?;
        let approval =
            json!({"approve_token": app, "action": "approve", "digits": claimed["digits"]});
        self.step("approve", approval, "approved").await?;

        let finalize = json!({"finalize_token": claimed["finalize_token"], "deliver": "cookie"});
        let finalized = computer.step("finalize", finalize, "finalized").await?;
        match computer.get(text(&finalized["redirect"])).await.status() {
            status if status.is_redirection() => Ok(computer),
            status => Err(format!("the redeem view answered {status}")),
        }
    }

    async fn step(&mut self, route: &str, body: Value, expected: &str) -> Result<Value, String> {
        let path = format!("/crosslogin/{route}");
        let response = self.post(&path, "application/json", body.to_string()).await;
        let bytes = to_bytes(response.into_body(), usize::MAX).await.unwrap_or_default();
        let reply: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        match reply["status"] == expected {
            true => Ok(reply),
            false => Err(format!("{path} did not answer {expected}: {reply}")),
        }
    }

    async fn send(&mut self, mut request: Request) -> Response {
        let pairs = self.cookies.iter().map(|(name, value)| format!("{name}={value}"));
        let line = Vec::from_iter(pairs).join("; ").try_into().expect("it came from headers");
        request.headers_mut().insert(header::COOKIE, line);
        let Ok(response) = self.app.clone().oneshot(request).await;
        for line in response.headers().get_all(header::SET_COOKIE) {
            let pair = line.to_str().unwrap_or_default().split(';').next().unwrap_or_default();
            match pair.split_once('=') {
                Some((name, "")) => drop(self.cookies.remove(name)),
                Some((name, value)) => drop(self.cookies.insert(name.into(), value.into())),
                None => {}
            }
        }
        response
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
