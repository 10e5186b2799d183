//! A service's own handler has the phone confirm one action of the request's session.

use crosslogin_protocol::Address;

use super::CurrentSession;
use crate::{
    error::Error,
    service::Crosslogin,
    sessions::{Confirmed, PendingConfirmation},
};

impl Crosslogin {
    /// Asks the person's phone to confirm `text`, which is one line of at most 200 characters. Send
    /// the browser to the result's `url`. It comes back to `return_path` once the phone has confirmed.
    ///
    /// ```
    /// use axum::{extract::State, response::{IntoResponse, Redirect, Response}};
    /// use crosslogin_server::{Crosslogin, CurrentSession, Error};
    ///
    /// async fn pay(State(crosslogin): State<Crosslogin>, session: CurrentSession) -> Result<Response, Error> {
    ///     let text = "Pay 250 euros to Bo";
    ///     if crosslogin.take_confirmation(&session, text).await?.is_some() {
    ///         return Ok("Paid".into_response());
    ///     }
    ///     let pending = crosslogin.ask_confirmation(&session, text, "/pay").await?;
    ///     Ok(Redirect::to(&pending.url).into_response())
    /// }
    /// ```
    pub async fn ask_confirmation(
        &self,
        session: &CurrentSession,
        text: &str,
        return_path: &str,
    ) -> Result<PendingConfirmation, Error> {
        let parts = self.parts();
        let path = return_path.parse::<Address>();
        let path =
            path.map_err(|_| Error::invalid("The return path must be a path on this origin."))?;
        let return_to = Some(format!("{}{path}", parts.settings.url.origin));
        parts.sessions.ask_for_application(&parts.limits, (&session.0, None), text, return_to).await
    }

    /// Returns the phone's confirmation of exactly this `text` for this session, if there is one. A
    /// confirmation is returned once, within ten minutes.
    ///
    /// Build `text` from the values that you are about to act on. It then cannot differ from what
    /// the person has read.
    pub async fn take_confirmation(
        &self,
        session: &CurrentSession,
        text: &str,
    ) -> Result<Option<Confirmed>, Error> {
        self.parts().sessions.take_for_application((&session.0, None), text).await
    }
}
