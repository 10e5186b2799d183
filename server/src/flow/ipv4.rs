//! The route at the IPv4-only name, where a phone on IPv6 shows its IPv4 address (docs/protocol.md,
//! "Joining the browser's network").

use std::sync::Arc;

use axum::{
    body::Bytes,
    extract::State,
    http::{HeaderName, StatusCode, header},
};
use crosslogin_protocol::{ApproveToken, ErrorCode, guard::Ipv4Check, server::Login};

use super::Logins;
use crate::{
    error::Error,
    events::LoginKey,
    http::{Peer, body::Raw},
};

/// The reply does not say whether the networks matched. The app learns that from its status.
pub(crate) async fn ipv4(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    Raw(headers, body): Raw,
) -> ([(HeaderName, String); 1], Result<StatusCode, Error>) {
    let ours = logins.settings.url.origin.to_string();
    // Otherwise another site could have a visitor send a token, from the visitor's network.
    let outcome = match headers.get(header::ORIGIN).is_some_and(|origin| *origin == ours) {
        true => logins.use_ipv4_token(&body, &peer).await,
        false => Err(Error::new(ErrorCode::CrossSite, format!("Origin must be {ours}."))),
    };
    ([(header::ACCESS_CONTROL_ALLOW_ORIGIN, ours)], outcome.map(|()| StatusCode::NO_CONTENT))
}

impl Logins {
    /// Returns what the app needs in order to show its IPv4 address, if that could help.
    pub(super) fn ipv4_check(
        &self,
        login: &mut Login,
        approve_token: &ApproveToken,
        app: &Peer,
    ) -> Option<Ipv4Check> {
        let url = self.settings.ipv4_origin.as_ref()?.url(&self.settings.url.path("ipv4"));
        Some(Ipv4Check::new(url.into(), login.ipv4_token(approve_token, app.network())?))
    }

    async fn use_ipv4_token(&self, body: &Bytes, peer: &Peer) -> Result<(), Error> {
        let token = str::from_utf8(body).unwrap_or_default();
        let session_id = token.split_once('.').and_then(|(id, _)| id.parse().ok());
        let key = LoginKey::Session(session_id.ok_or(Error::of(ErrorCode::Expired))?);
        let updated = self.update(key, |update, now| {
            let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
            login.use_ipv4_token(token, peer.network(), &self.settings.rules, now)
        });
        updated.await.map(drop)
    }
}
