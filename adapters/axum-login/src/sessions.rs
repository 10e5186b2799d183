//! Checks each marked session's record, and follows the service's own logins and logouts.

use axum::{
    extract::{Request, State},
    http::header::SET_COOKIE,
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use axum_login::{
    AuthSession, AuthnBackend,
    tower_sessions::{Expiry, Session},
};
use crosslogin_server::{Acr, Error};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Adapter, private_api::browser_headers, resume};

const MARK_KEY: &str = "crosslogin.mark";

/// The mark on a session that came from a cross-device login. A handler gets it with
/// `Option<Extension<Mark>>`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The id of the session's record on Crosslogin's server.
    pub record: String,
    /// How relay protection let the browser in: `near`, `known` or `opened`.
    pub trust: String,
    /// How the session was let in.
    pub acr: Acr,
    /// Whether the computer is not the person's own. The session then ends with the browser.
    #[serde(default)]
    pub borrowed: bool,
}

impl Mark {
    pub(crate) async fn store_in(&self, session: &Session) -> Result<(), Error> {
        // tower-sessions does not store the expiry, so each request must set it again.
        if self.borrowed {
            session.set_expiry(Some(Expiry::OnSessionEnd));
        }
        Ok(session.insert(MARK_KEY, self).await?)
    }
}

/// Says that a handler has logged the user in by passkey, which enrols the browser. Return it as an
/// `Extension` of the response.
#[derive(Clone, Copy, Debug)]
pub struct PasskeyLogin;

/// One request's session.
pub(crate) struct Visit<Backend: AuthnBackend> {
    pub(crate) auth: AuthSession<Backend>,
    pub(crate) session: Session,
    pub(crate) mark: Option<Mark>,
}

#[derive(Deserialize)]
struct Remembered {
    cookies: Vec<String>,
}

/// Middleware for `axum::middleware::from_fn` that refuses a marked session. Put it on the routes
/// that change how an account logs in.
pub async fn same_device_required(request: Request, next: Next) -> Response {
    match request.extensions().get::<Mark>() {
        Some(_) => Redirect::to("/crosslogin/stopped/marked").into_response(),
        None => next.run(request).await,
    }
}

pub(crate) async fn middleware<Backend: AuthnBackend + 'static>(
    State(adapter): State<Adapter<Backend>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Error> {
    let visit = adapter.checked_visit(&request).await?;
    if Adapter::<Backend>::is_ours(request.uri().path()) {
        return adapter.answer(request, visit).await;
    }
    if let Some(mark) = &visit.mark {
        request.extensions_mut().insert(mark.clone());
    }
    let headers = browser_headers(request.headers());
    let was_logged_in = visit.auth.user().await.is_some();
    if was_logged_in
        && let Some(cookies) = headers.get("cookie")
        && let Some(to_vouch) = resume::redirect_to_vouch(&request, cookies)
    {
        return Ok((resume::clear_cookie(), to_vouch).into_response());
    }
    let mut response = next.run(request).await;

    match (visit.auth.user().await, &visit.mark) {
        (None, Some(mark)) => adapter.end_record(mark).await,
        // Only a logout removes the mark, whatever the handler did to the session.
        (Some(_), Some(mark)) => mark.store_in(&visit.session).await?,
        (Some(user), None) if !was_logged_in => {
            let passkey = response.extensions().get::<PasskeyLogin>().is_some();
            let account = adapter.account_of(&user);
            let report = json!({"headers": headers, "account": account, "passkey": passkey});
            // The service's own login must not fail with the server, which logs its own failures.
            let reply = adapter.server.ask::<Remembered>("logged-in", report).await;
            for cookie in reply.into_iter().flatten().flat_map(|reply| reply.cookies) {
                response.headers_mut().append(SET_COOKIE, cookie.try_into()?);
            }
        }
        (_, None) => {}
    }
    Ok(response)
}

impl<Backend: AuthnBackend + 'static> Adapter<Backend> {
    /// Logs the session out if its record has ended.
    fn checked_visit(
        &self,
        request: &Request,
    ) -> impl Future<Output = Result<Visit<Backend>, Error>> + Send + use<'_, Backend> {
        let auth = request.extensions().get::<AuthSession<Backend>>().cloned();
        let layers = auth.zip(request.extensions().get::<Session>().cloned());
        let path = request.uri().path().trim_end_matches('/').replace(['-', '_'], "");
        let is_logout = path.ends_with("logout") || path.ends_with("signout");
        async move {
            let (auth, session) = layers.ok_or("add axum-login's layer after Adapter::attach")?;
            let mut visit = Visit { mark: session.get(MARK_KEY).await?, auth, session };
            let Some(mark) = &visit.mark else { return Ok(visit) };
            let is_active =
                match self.server.ask::<Value>("check", json!({"record": mark.record})).await {
                    Ok(reply) => reply.is_some_and(|reply| reply["status"] == "active"),
                    // The session is kept for when the database is back, but a person must be able to
                    // leave.
                    Err(_) if is_logout => false,
                    Err(error) => return Err(error),
                };
            if !is_active || visit.auth.user().await.is_none() {
                self.log_out(&mut visit).await?;
            }
            Ok(visit)
        }
    }

    pub(crate) async fn log_out(&self, visit: &mut Visit<Backend>) -> Result<(), Error> {
        visit.auth.logout().await.map_err(|error| error.to_string())?;
        if let Some(mark) = visit.mark.take() {
            self.end_record(&mark).await;
        }
        Ok(())
    }

    /// A logout must not fail with the server, which logs its own failures.
    pub(crate) async fn end_record(&self, mark: &Mark) {
        let _ = self.server.call("logout", json!({"record": mark.record})).await;
    }
}
