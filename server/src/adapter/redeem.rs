//! `private/redeem`, which exchanges a finalized login's one-time code for the account
//! (docs/adapter-contract.md, "The redeem view").

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{Address, ErrorCode, TokenHash, guard::Trust, message::Account};
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use super::Adapter;
use crate::{
    authority::Acr,
    error::Error,
    events::AuditEvent,
    http::{Body, BrowserHeaders},
    sessions::redemption,
    sidecar::private_api::RequireApiKey,
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct RedeemRequest {
    /// The headers of the browser's request to the redeem view.
    #[schema(value_type = HashMap<String, String>)]
    headers: BrowserHeaders,
    /// The `code` parameter of that request.
    code: String,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum RedeemReply {
    Redeemed {
        account: Account,
        /// The `data` of the vouch.
        #[schema(required)]
        data: Option<String>,
        /// How relay protection let the browser in.
        trust: Trust,
        acr: Acr,
        /// Whether the session is borrowed. The service's cookie must then end with the browser.
        borrowed: bool,
        /// Whether this login enrolled its browser. The service should then notify the account holder.
        enrolled_browser: bool,
        /// The path on this origin that the browser asked for, if any.
        #[schema(required, value_type = Option<String>)]
        return_path: Option<Address>,
        /// The id of the session's record, with which the service marks its session.
        #[schema(value_type = String)]
        record: TokenHash,
        /// The `Set-Cookie` headers for the browser.
        cookies: Vec<String>,
    },
}

pub(crate) async fn redeem(
    State(adapter): State<Arc<Adapter>>,
    _: RequireApiKey,
    Body(RedeemRequest { headers: BrowserHeaders(headers), code }): Body<RedeemRequest>,
) -> Result<Json<RedeemReply>, Error> {
    let expired = || Error::of(ErrorCode::Expired);
    let cookie = &adapter.sessions.cookie;
    let token = cookie.read(&headers).ok_or_else(expired)?;
    if TokenHash::of(&code) != TokenHash::of(&redemption::code(token).to_string()) {
        return Err(expired());
    }
    let record = TokenHash::of(token);
    let session = adapter.store.read().session(record).await?.ok_or_else(expired)?;
    let mut grant = session.grant;
    let data = grant.identity.service_data.take();

    // A revocation deletes the row under the same lock, and then nothing is redeemed.
    let mut transaction = adapter.store.begin(&grant.account().id).await?;
    let now = adapter.system.now();
    let is_fresh = now < session.created_at + redemption::LIFETIME;
    if !is_fresh || !transaction.redeem_session(record, &grant, now).await? {
        return Err(expired());
    }
    if grant.enrols_browser && transaction.enrol_browser_of(&grant.account().id, record).await? {
        let event = AuditEvent::BrowserEnrolled { browser: grant.browser.clone() };
        transaction.record(grant.account(), event);
    }
    transaction.commit().await?;
    let mut cookies = vec![cookie.set("", 0)];
    // The service's own logout will not remove the server's cookies.
    match grant.is_borrowed() {
        true => cookies.extend(cookie.remove_leftovers(&headers)),
        false => cookies.push(cookie.return_path().set("", 0)),
    }
    Ok(Json(RedeemReply::Redeemed {
        acr: grant.acr(),
        borrowed: grant.is_borrowed(),
        enrolled_browser: grant.enrols_browser,
        account: grant.identity.account,
        data,
        trust: grant.trust.unwrap_or(Trust::Stranger),
        return_path: adapter.return_path(&headers),
        record,
        cookies,
    }))
}

impl Adapter {
    /// Reads the cookie that `<cross-login>` sets. The path comes from the browser that gets the
    /// session, so a relay cannot choose where the person lands.
    fn return_path(&self, headers: &HeaderMap) -> Option<Address> {
        let value = self.sessions.cookie.return_path().read(headers)?;
        percent_decode_str(value).decode_utf8().ok()?.parse().ok()
    }
}
