//! The messages of relay protection, which public names call the guard (`docs/protocol.md`,
//! "Relay protection").
//!
//! An unrecognised browser gets no session until the person has opened the verification URL, which
//! public names call the address.

use serde::{Deserialize, Serialize};

use crate::{
    ClaimToken, SameOriginPath,
    message::{ApproveAction, ApproveReply, ApproveRequest, ClaimAction, Claimed},
};

/// The suffix of the name of a remembered browser's cookie, which distinguishes it from the session
/// cookie (`docs/protocol.md`, "Remembered browsers").
pub const KNOWN_COOKIE_SUFFIX: &str = "-known";

/// The server's evidence that the claiming browser is the one in front of the person.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trust {
    /// A paired browser: the app has checked the browser's pairing proof.
    Paired,
    /// A remembered browser: it has a cookie from an earlier login to this account.
    Known,
    /// A same-network browser: it has the same source network as the app.
    Near,
    /// The browser has opened the verification URL.
    Opened,
    /// An unrecognised browser: there is no such evidence.
    #[serde(other)]
    Stranger,
}

/// Relay protection's assessment of the browser that claimed the login.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Verdict {
    /// The evidence for the browser.
    pub trust: Trust,
    /// For an unrecognised browser: the path of the verification URL, which the person must open in
    /// that browser.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "openapi", schema(value_type = Option<String>))]
    pub address: Option<SameOriginPath>,
    /// Whether this browser replaced another, which had claimed the login but did not open the
    /// verification URL.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub relayed: bool,
    /// Seconds until the login expires.
    pub expires_in: u64,
}

/// The reply of the approve path, as read by an app that supports relay protection.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GuardedReply {
    /// The fields that every app gets.
    #[serde(flatten)]
    pub reply: ApproveReply,
    /// Sent with `claimed` by a server that has relay protection on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guard: Option<Verdict>,
}

impl GuardedReply {
    /// Whether this reply differs from what `request` says the app has seen, and so ends a long
    /// poll.
    pub fn is_news(&self, request: &ApproveRequest) -> bool {
        let ApproveAction::Status { seen, .. } = request.action else { return true };
        let trusts = self.guard.as_ref().zip(request.seen_trust);
        self.reply.is_news(seen) || trusts.is_some_and(|(verdict, seen)| verdict.trust != seen)
    }
}

/// A browser's request to the verification URL.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct OpenRequest {
    /// A fresh claim token. After the first request, only requests with the same token are
    /// accepted.
    pub claim_token: ClaimToken,
    /// Absent to open the verification URL.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<ClaimAction>,
    /// After `confirmed`: the page that claimed the login has gone, so this page finishes the
    /// login.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub take_over: bool,
}

/// The reply of the verification URL.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
#[non_exhaustive]
pub enum OpenReply {
    /// This is the browser that claimed the login, which continues in the original page.
    Confirmed,
    /// The login has moved to this page.
    Claimed(Claimed),
    /// The login was cancelled, as requested.
    Cancelled,
}
