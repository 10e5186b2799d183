//! Middleware in front of the server, which records requests and injects network faults.

use std::{
    io,
    sync::{Arc, Mutex},
};

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{StatusCode, response::Parts},
    middleware::{self, Next},
    response::{Html, IntoResponse, Response},
};
use serde_json::Value;
use tokio::sync::watch;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Outage {
    Cut,
    BadGateway,
}

type Rewrite = fn(&mut Parts, &mut Value);
type Impostor = Box<dyn Fn(&Value) -> Option<Response> + Send>;

#[derive(Clone, Default)]
pub(crate) struct Wire(Arc<Shared>);

#[derive(Default)]
struct Shared {
    requests: Mutex<Vec<(String, Value)>>,
    authorizations: Mutex<Vec<String>>,
    outage: watch::Sender<Option<Outage>>,
    to_lose: Mutex<Option<(&'static str, &'static str)>>,
    rewrite: Mutex<Option<Rewrite>>,
    impostor: Mutex<Option<(&'static str, Impostor)>>,
}

impl Wire {
    pub(super) fn before(&self, server: Router) -> Router {
        server.layer(middleware::from_fn_with_state(self.clone(), carry))
    }

    /// Returns the bodies of the requests so far to `route`.
    pub(crate) fn requests(&self, route: &str) -> Vec<Value> {
        let requests = self.0.requests.lock().unwrap();
        requests.iter().filter(|(path, _)| path == route).map(|(_, body)| body.clone()).collect()
    }

    /// Returns the requests to the login path, except WebIdentity's sign-ups, which go there too.
    pub(crate) fn logins(&self) -> Vec<Value> {
        self.requests("login")
            .into_iter()
            .filter(|body| body["name"].is_null() || body["method"] != "webidentity")
            .collect()
    }

    /// Returns the values of one parameter in the `Authorization` headers so far.
    pub(crate) fn authorization_values(&self, name: &str) -> Vec<String> {
        let headers = self.0.authorizations.lock().unwrap();
        let prefix = format!("{name}=");
        let words = headers.iter().flat_map(|header| header.split(' '));
        words.filter_map(|word| word.strip_prefix(&prefix)).map(str::to_owned).collect()
    }

    /// Changes every reply from now on.
    pub(crate) fn rewrite(&self, rewrite: Rewrite) {
        *self.0.rewrite.lock().unwrap() = Some(rewrite);
    }

    /// Breaks every request, long polls included, until the outage is set to `None`.
    pub(crate) fn outage(&self, outage: Option<Outage>) {
        self.0.outage.send_replace(outage);
    }

    /// Lets the server act, but drops its next reply on `route` with this status.
    pub(crate) fn lose_reply(&self, route: &'static str, status: &'static str) {
        *self.0.to_lose.lock().unwrap() = Some((route, status));
    }

    /// Answers on `route` in the server's place, whenever `impostor` has an answer.
    pub(crate) fn answer<R: IntoResponse>(
        &self,
        route: &'static str,
        impostor: impl Fn(&Value) -> Option<R> + Send + 'static,
    ) {
        let impostor = Box::new(move |body: &Value| impostor(body).map(R::into_response));
        *self.0.impostor.lock().unwrap() = Some((route, impostor));
    }
}

async fn carry(State(Wire(wire)): State<Wire>, request: Request, server: Next) -> Response {
    let (parts, body) = request.into_parts();
    let path = parts.uri.path().trim_start_matches("/crosslogin/").to_owned();
    let bytes = to_bytes(body, usize::MAX).await.unwrap();
    let json = serde_json::from_slice(&bytes).unwrap_or_default();
    wire.requests.lock().unwrap().push((path.clone(), Value::clone(&json)));
    let authorization = parts.headers.get("authorization").and_then(|value| value.to_str().ok());
    wire.authorizations.lock().unwrap().extend(authorization.map(str::to_owned));
    if let Some((route, impostor)) = &*wire.impostor.lock().unwrap()
        && path == *route
        && let Some(response) = impostor(&json)
    {
        return response;
    }

    let mut outages = wire.outage.subscribe();
    let outage = async { outages.wait_for(Option::is_some).await.unwrap().unwrap() };
    let response = tokio::select! {
        biased;
        outage = outage => return match outage {
            Outage::Cut => broken(),
            Outage::BadGateway => (StatusCode::BAD_GATEWAY, Html("<h1>502</h1>")).into_response(),
        },
        response = server.run(Request::from_parts(parts, bytes.into())) => response,
    };

    let (mut parts, body) = response.into_parts();
    let mut bytes = to_bytes(body, usize::MAX).await.unwrap();
    let mut reply: Value = serde_json::from_slice(&bytes).unwrap_or_default();
    if let Some(rewrite) = *wire.rewrite.lock().unwrap() {
        rewrite(&mut parts, &mut reply);
        parts.headers.remove("content-length");
        bytes = reply.to_string().into();
    }
    let matches = |(route, status): &mut (&str, &str)| path == *route && reply["status"] == *status;
    match wire.to_lose.lock().unwrap().take_if(matches) {
        Some(_) => broken(),
        None => Response::from_parts(parts, bytes.into()),
    }
}

/// Returns a body that fails, which makes the server drop the connection.
fn broken() -> Response {
    let failure = Err::<Vec<u8>, _>(io::Error::from(io::ErrorKind::ConnectionReset));
    Body::from_stream(futures_util::stream::iter([failure])).into_response()
}
