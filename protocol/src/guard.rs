//! The messages of the guard, which has a stranger's browser open an address before it is let in.

use serde::{Deserialize, Serialize};

use crate::{
    ClaimToken, SameOriginPath,
    message::{ApproveAction, ApproveReply, ApproveRequest, ClaimAction, Claimed},
};

/// How the name of a known browser's cookie ends, which tells it from the session's.
pub const KNOWN_COOKIE_SUFFIX: &str = "-known";

/// Why a browser is taken to be the one in front of the person, or that it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trust {
    /// The app has checked its proof.
    Paired,
    /// It has a cookie from an earlier login of this account.
    Known,
    /// It is on the app's network.
    Near,
    /// It has opened the address.
    Opened,
    /// None of those.
    #[serde(other)]
    Stranger,
}

/// What the guard makes of the browser that has claimed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Verdict {
    /// How it stands.
    pub trust: Trust,
    /// For a stranger: what the person must open in it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "openapi", schema(value_type = Option<String>))]
    pub address: Option<SameOriginPath>,
    /// Whether it has taken the place of another, which had claimed but did not open the address.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub relayed: bool,
    /// Seconds left.
    pub expires_in: u64,
}

/// The reply of the approve path, as an app that can show an address reads it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GuardedReply {
    /// What any app gets.
    #[serde(flatten)]
    pub reply: ApproveReply,
    /// With `claimed`, from a server whose guard is on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guard: Option<Verdict>,
}

impl GuardedReply {
    /// Whether this tells more than `request` says that the app has seen.
    pub fn is_news(&self, request: &ApproveRequest) -> bool {
        let ApproveAction::Status { seen, .. } = request.action else { return true };
        let trusts = self.guard.as_ref().zip(request.seen_trust);
        self.reply.is_news(seen) || trusts.is_some_and(|(verdict, seen)| verdict.trust != seen)
    }
}

/// A browser's request to the address.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct OpenRequest {
    /// A fresh one. Only a request with the same is answered again.
    pub claim_token: ClaimToken,
    /// Absent to open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<ClaimAction>,
    /// After `confirmed`: the page that claimed has gone, so this one finishes the login.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub take_over: bool,
}

/// The reply of the address.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
#[non_exhaustive]
pub enum OpenReply {
    /// This is the browser that claimed, and the login goes on where it began.
    Confirmed,
    /// The login is this page's now.
    Claimed(Claimed),
    /// The login is ended, as asked.
    Cancelled,
}
