//! Borrowed sessions, and how the phone or a mailed link ends a session.

mod limits;
mod notices;
mod programs;
mod relay;
mod remote_logout;

use e2e::{Holder, RawLogin, merged};
use serde_json::{Value, json};

use crate::harness::{Reply, Service};

/// A browser that a phone has let in.
pub(crate) struct Computer {
    /// The session cookie.
    pub(crate) cookie: String,
    pub(crate) finalized: Reply,
    /// The phone's remote logout token.
    pub(crate) token: Value,
}

impl Computer {
    /// Approves a claimed login with these further fields, and finalizes it in a browser that has
    /// `cookies`.
    pub(crate) async fn let_in(
        service: &Service,
        login: &RawLogin<'_>,
        choices: Value,
        cookies: &str,
    ) -> Self {
        let approval = merged(json!({"action": "approve", "digits": login.digits}), choices);
        let token =
            login.app_sends(approval).await.is("200 approved")["remote_logout"]["token"].clone();
        let request = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
        let finalized = service.post_as(cookies, "finalize", request).await.is("200 finalized");
        Self { cookie: finalized.cookie().into(), finalized, token }
    }

    /// Presses "Log that computer out" on the phone.
    pub(crate) fn log_out(&self, service: &Service) -> impl Future<Output = Reply> + use<> {
        service.post("remote-logout", json!({"token": self.token, "action": "log_out"}))
    }

    /// Unlike `Service::owner`, this also sees a session that is borrowed for an application.
    pub(crate) async fn is_logged_in(&self, service: &Service) -> bool {
        service.with_session(reqwest::Method::GET, "session?for=any", &self.cookie).await.status
            == 200
    }

    fn status(&self, service: &Service) -> impl Future<Output = Reply> + use<> {
        service.post("remote-logout", json!({"token": self.token, "action": "status"}))
    }
}

/// Logs a browser in with these further fields in the approval.
pub(crate) async fn let_in(service: &Service, holder: &dyn Holder, choices: Value) -> Computer {
    Computer::let_in(service, &service.claimed_by(holder).await, choices, "").await
}

pub(crate) async fn borrow(service: &Service, holder: &dyn Holder) -> Computer {
    let_in(service, holder, json!({"borrowed": true})).await
}

/// Returns a login that the sign-in page of this application has claimed.
pub(crate) async fn claimed_for<'a>(
    service: &'a Service,
    holder: &dyn Holder,
    application: &str,
) -> RawLogin<'a> {
    let sealed = service.post("signin", json!({"application": application})).await;
    let mut login = service.raw_login();
    login.authenticate(holder).await.is("200 authenticated");
    let claim = login.claim_with(json!({"application": sealed.text("sealed_request")})).await;
    login.note_claim(&claim.is("200 claimed"));
    login
}

pub(crate) async fn borrow_for(
    service: &Service,
    holder: &dyn Holder,
    application: &str,
) -> Computer {
    let login = claimed_for(service, holder, application).await;
    let shown = login.status().await["application"].clone();
    assert_eq!(shown["name"], application);
    Computer::let_in(service, &login, json!({"borrowed": true, "application": shown["id"]}), "")
        .await
}
