//! `private/vouch`, which decides what the service's vouch view answers to the vouch page
//! (docs/adapter-contract.md, "The vouch view").

use std::{sync::Arc, time::Duration};

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, header::ORIGIN},
};
use crosslogin_protocol::{ErrorCode, SessionId, message::Account};
use serde::{Deserialize, Serialize};

use super::{Adapter, identity};
use crate::{
    error::Error,
    http::{Body, BrowserHeaders, SameOrigin},
    sidecar::private_api::RequireApiKey,
};

const CONFIRMATION_LIFETIME: Duration = Duration::from_secs(15 * 60);
/// In bytes. The data travels, encrypted, in a URL's fragment and in a request's body.
const LARGEST_DATA: usize = 16 * 1024;

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct VouchViewRequest {
    /// The headers of the phone's request.
    #[schema(value_type = HashMap<String, String>)]
    headers: BrowserHeaders,
    /// The body of the phone's request.
    body: VouchPageRequest,
    /// Who is logged in on the phone. Null if nobody is, or if the account is inactive.
    #[schema(required)]
    account: Option<Account>,
    /// Whether the phone's own session is marked, because it came from a cross-device login.
    marked: bool,
    /// Any text, which `private/redeem` returns.
    data: Option<String>,
}

#[derive(Deserialize, utoipa::ToSchema)]
struct VouchPageRequest {
    session_id: SessionId,
    action: VouchAction,
    /// With `confirm`: the value from the reply to `show`.
    confirmation: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum VouchAction {
    Show,
    Confirm,
    LogOut,
}

/// The vouch view passes this reply on to the vouch page.
#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum VouchViewReply {
    /// The page must ask the person whether to continue as `account`.
    Confirm {
        account: Account,
        /// The service's name.
        name: String,
        confirmation: String,
    },
    /// The page must navigate to `location`.
    Vouched { location: String },
    /// The phone's session cannot vouch.
    Refused { cause: VouchRefusal },
    /// The adapter must end the phone's session, so that the person can log in again.
    LogOut,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum VouchRefusal {
    NoAccount,
    Marked,
    NotRecent,
}

pub(crate) async fn vouch(
    State(adapter): State<Arc<Adapter>>,
    _: RequireApiKey,
    Body(request): Body<VouchViewRequest>,
) -> Result<Json<VouchViewReply>, Error> {
    let VouchViewRequest { headers: BrowserHeaders(headers), body, account, marked, data } =
        request;
    if data.as_ref().is_some_and(|data| data.len() > LARGEST_DATA) {
        return Err(Error::invalid(format!("The data must have at most {LARGEST_DATA} bytes.")));
    }
    adapter.check_origin(&headers)?;
    let scan = adapter.scan(body.session_id, &headers)?;
    if body.action == VouchAction::LogOut {
        return Ok(Json(VouchViewReply::LogOut));
    }
    if adapter.store.live.early_cancels.contains(&body.session_id) {
        return Err(Error::of(ErrorCode::Cancelled));
    }
    let refused = |cause| Ok(Json(VouchViewReply::Refused { cause }));
    let mut identity = match account {
        None => return refused(VouchRefusal::NoAccount),
        // A marked session could otherwise outlive its revocation, by vouching for a successor.
        Some(_) if marked => return refused(VouchRefusal::Marked),
        Some(account) if !adapter.has_recent_login(&account.id, &headers) => {
            return refused(VouchRefusal::NotRecent);
        }
        Some(account) => identity(account)?,
    };

    // A confirmation fits only the account that the page showed. It holds the number of the latest
    // revocation from before the service checked the phone's session for this request.
    let purpose = format!("{} {}", scan.purpose("confirmation"), identity.account.id);
    let confirmation = body.confirmation.filter(|_| body.action == VouchAction::Confirm);
    if let Some(as_of) = confirmation.and_then(|text| adapter.open(&purpose, &text)) {
        identity.as_of = Some(as_of);
        identity.service_data = data;
        return Ok(Json(VouchViewReply::Vouched {
            location: adapter.way_back(&scan, &identity).await?,
        }));
    }
    let as_of = adapter.store.read().revision().await?;
    let until = adapter.system.now() + CONFIRMATION_LIFETIME;
    let confirmation = adapter.seal(&purpose, until, &as_of)?;
    let name = adapter.settings.name.clone();
    Ok(Json(VouchViewReply::Confirm { account: identity.account, name, confirmation }))
}

impl Adapter {
    /// Stricter than the usual CSRF check, so that an adapter which drops `Origin` fails closed.
    fn check_origin(&self, headers: &HeaderMap) -> Result<(), Error> {
        let ours = &self.settings.url.origin;
        SameOrigin::check(headers, ours)?;
        match headers.get(ORIGIN).is_some_and(|origin| *origin == ours.to_string()) {
            true => Ok(()),
            false => Err(Error::new(ErrorCode::CrossSite, format!("Origin must be {ours}."))),
        }
    }
}
