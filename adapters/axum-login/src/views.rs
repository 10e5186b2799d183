//! The vouch view, the redeem view, and the way through to the server's public routes.

use std::net::SocketAddr;

use axum::{
    body::{Body, to_bytes},
    extract::{ConnectInfo, Request},
    http::{HeaderMap, Method, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};
use axum_login::{AuthUser, AuthnBackend, UserId};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{TokenHash, message::MAX_BODY, well_known};
use crosslogin_server::Error;
use serde::Deserialize;
use serde_json::{Value, json};
use url::form_urlencoded;

use crate::{Adapter, Mark, private_api::browser_headers, resume, sessions::Visit};

#[derive(Deserialize)]
struct Redeemed {
    #[serde(flatten)]
    mark: Mark,
    data: String,
    return_path: Option<String>,
    cookies: Vec<String>,
    enrolled_browser: bool,
}

impl<Backend: AuthnBackend + 'static> Adapter<Backend> {
    pub(crate) fn is_ours(path: &str) -> bool {
        path.starts_with("/crosslogin/") || path == well_known::PATH
    }

    pub(crate) async fn answer(
        &self,
        request: Request,
        visit: Visit<Backend>,
    ) -> Result<Response, Error> {
        let uri = request.uri().clone();
        match (request.method().clone(), uri.path().trim_start_matches("/crosslogin/")) {
            // The server's router matches paths exactly as they are spelt, and so does this.
            (_, route) if route.starts_with("private") => Ok(StatusCode::NOT_FOUND.into_response()),
            (Method::POST, "vouch") => self.vouch(request, visit).await,
            (Method::GET, "vouch") if visit.auth.user().await.is_none() => {
                let here = format!("{}?{}", uri.path(), uri.query().unwrap_or_default());
                let next = String::from_iter(form_urlencoded::byte_serialize(here.as_bytes()));
                let separator = if self.login_url.contains('?') { '&' } else { '?' };
                let to_login = Redirect::to(&format!("{}{separator}next={next}", self.login_url));
                Ok((resume::set_cookie(&uri), to_login).into_response())
            }
            (Method::GET, "vouch") => {
                let page = self.server.forward(without_routing(request)).await;
                Ok((resume::clear_cookie(), page).into_response())
            }
            (Method::GET, "redeem") => {
                let headers = request.into_parts().0.headers;
                self.redeem(uri.query().unwrap_or_default(), headers, visit).await
            }
            _ => Ok(self.server.forward(without_routing(request)).await),
        }
    }

    async fn vouch(&self, request: Request, mut visit: Visit<Backend>) -> Result<Response, Error> {
        let (head, body) = request.into_parts();
        // The server refuses the null that stands for a body which is not JSON.
        let body = to_bytes(body, MAX_BODY).await.unwrap_or_default();
        let user = visit.auth.user().await;
        let data = user.as_ref().map(|user| json!([user.id(), password_stamp(user)]).to_string());
        let report = json!({
            "headers": browser_headers(&head.headers),
            "body": serde_json::from_slice::<Value>(&body).unwrap_or_default(),
            "account": user.as_ref().map(|user| self.account_of(user)),
            "marked": visit.mark.is_some(),
            "data": data,
        });
        let (head, reply) = self.server.call("vouch", report).await?.into_parts();
        let reply = to_bytes(reply, usize::MAX).await?;
        if serde_json::from_slice::<Value>(&reply)?["status"] == "log_out" {
            self.log_out(&mut visit).await?;
        }
        Ok(Response::from_parts(head, reply.into()))
    }

    async fn redeem(
        &self,
        query: &str,
        headers: HeaderMap,
        mut visit: Visit<Backend>,
    ) -> Result<Response, Error> {
        let code = form_urlencoded::parse(query.as_bytes()).find(|(name, _)| name == "code");
        let code = code.map(|(_, code)| code.into_owned()).unwrap_or_default();
        let report = json!({"headers": browser_headers(&headers), "code": code});
        let Some(redeemed) = self.server.ask::<Redeemed>("redeem", report).await? else {
            return self.error_page("expired", headers).await;
        };
        let (id, stamp): (UserId<Backend>, TokenHash) = serde_json::from_str(&redeemed.data)?;
        let user = visit.auth.backend().get_user(&id).await.map_err(|error| error.to_string())?;
        let Some(user) = user.filter(|user| password_stamp(user) == stamp) else {
            self.end_record(&redeemed.mark).await;
            return self.error_page("inactive", headers).await;
        };
        if visit.auth.user().await.is_some() {
            // The new session must not inherit whatever the earlier login had earned.
            self.log_out(&mut visit).await?;
        }
        visit.auth.login(&user).await.map_err(|error| error.to_string())?;
        redeemed.mark.store_in(&visit.session).await?;
        if let Some(notify) =
            self.on_browser_enrolled.as_ref().filter(|_| redeemed.enrolled_browser)
        {
            notify(&user);
        }
        let cookies = redeemed.cookies.into_iter().map(|cookie| (header::SET_COOKIE, cookie));
        let target = Redirect::to(redeemed.return_path.as_deref().unwrap_or("/"));
        Ok(([(header::CACHE_CONTROL, "no-store")], AppendHeaders(cookies), target).into_response())
    }

    async fn error_page(&self, cause: &str, headers: HeaderMap) -> Result<Response, Error> {
        let mut request =
            Request::get(format!("/crosslogin/stopped/{cause}")).body(Body::empty())?;
        *request.headers_mut() = headers;
        Ok(self.server.forward(request).await)
    }
}

/// Keeps only the connection's IP address among the request's extensions. The path parameters of a
/// service's wildcard route would otherwise be added to the server's own.
fn without_routing(mut request: Request) -> Request {
    let mut extensions = std::mem::take(request.extensions_mut());
    if let Some(connection) = extensions.remove::<ConnectInfo<SocketAddr>>() {
        request.extensions_mut().insert(connection);
    }
    request
}

/// Returns a value that changes with the password. `session_auth_hash` is often the password's hash
/// itself, which should not reach another database.
fn password_stamp(user: &impl AuthUser) -> TokenHash {
    TokenHash::of(&BASE64.encode(user.session_auth_hash()))
}
