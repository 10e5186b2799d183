//! The messages of relay protection, which public names call the guard (`docs/protocol.md`,
//! "Relay protection").
//!
//! An unrecognised browser gets no session until the person has opened the verification URL, which
//! public names call the address.

use serde::{Deserialize, Serialize};

use crate::{
    ClaimToken, Digits, SameOriginPath, SessionId,
    borrowed::{Application, Borrowed},
    message::{ApproveAction, ApproveReply, ApproveRequest, ClaimAction, Claimed, FinalizeReply},
    remote_logout::RemoteLogout,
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
    /// With `address`: the login also continues if the app joins the browser's network.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub join_network: bool,
    /// With `join_network`, for an app on IPv6 and a browser on IPv4.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ipv4: Option<Ipv4Check>,
}

/// How an app on IPv6 shows the server its IPv4 address: it posts `token` to `url`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Ipv4Check {
    /// A URL whose host name has no IPv6 address.
    pub url: String,
    /// The request's whole body, which works once.
    pub token: String,
}

impl Ipv4Check {
    /// Pairs a server's IPv4-only URL with an [IPv4 token](crate::server::Login::ipv4_token).
    pub fn new(url: String, token: String) -> Self {
        Self { url, token }
    }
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
    /// With `claimed`: the application that the browser is logging in to, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<Application>,
    /// With `claimed`: the session will be borrowed, whatever the app says. With `approved` and
    /// `finalized`: the session is borrowed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub borrowed: bool,
    /// With `approved` and `finalized`, from a server that can end the session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remote_logout: Option<RemoteLogout>,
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

/// The reply of the finalize path, as read by a browser that shows the app's step.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GuardedFinalizeReply {
    /// The fields that every browser reads.
    #[serde(flatten)]
    pub reply: FinalizeReply,
    /// With `pending`: the app shows a verification URL, and asks for no digits yet.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub address_first: bool,
    /// With `finalized`: the limits of the session, if the session is borrowed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub borrowed: Option<Borrowed>,
}

impl From<FinalizeReply> for GuardedFinalizeReply {
    fn from(reply: FinalizeReply) -> Self {
        Self { reply, address_first: false, borrowed: None }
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
    /// Asks for `following` in place of `confirmed`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub follow: bool,
    /// After `following`: that reply's session id. The request then does not count as a guess.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub following: Option<SessionId>,
    /// For a long poll: seconds to hold the request while the login's progress is `seen`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<u64>,
    /// The progress that the page has already seen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen: Option<Progress>,
}

/// How far a claimed login has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Progress {
    /// The app asks for the digits.
    Claimed,
    /// The browser may finalize.
    Approved,
    /// The browser has its session.
    Finalized,
}

/// What the page at the verification URL learns of a login that continues in the original page.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Following {
    /// The login that this browser claimed.
    pub session_id: SessionId,
    /// How far the login has got.
    pub progress: Progress,
    /// The digits, which the original page shows too.
    pub digits: Digits,
    /// The account's name, partly masked.
    pub account_hint: String,
    /// The browser is remembered, but for a different account.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub other_account: bool,
    /// Seconds until the login expires.
    pub expires_in: u64,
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
    /// As `confirmed`, for a request with `follow`.
    Following(Following),
}
