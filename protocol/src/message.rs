//! The bodies of requests and replies (`docs/protocol.md`, "Requests"). Readers ignore fields that
//! they do not know (S5).

use serde::{Deserialize, Serialize};

use crate::{
    ApproveToken, ClaimToken, Digits, FinalizeToken, SessionId, SessionToken, guard::Trust,
    pairing::Proof,
};

/// The longest that a server holds a long poll, in seconds.
pub const MAX_WAIT: u64 = 25;

/// Seconds between polls, when the server does not hold them.
pub const INTERVAL: u64 = 2;

/// The largest request body, in bytes.
pub const MAX_BODY: usize = 64 * 1024;

/// The account that logs in.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Account {
    /// A stable identifier, unique within the service.
    pub id: String,
    /// The account's name at the service.
    pub name: String,
}

/// The form in which the browser gets its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Delivery {
    /// An `HttpOnly` cookie: refresh mode.
    Cookie,
    /// A bearer token for page script: SPA mode.
    Token,
}

impl Delivery {
    /// The name on the wire.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Cookie => "cookie",
            Self::Token => "token",
        }
    }
}

/// The fields of a request to the login path that every method shares.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct LoginRequest {
    /// The session id from the login link.
    pub session_id: SessionId,
    /// The authentication method. Absent to ask which methods the server offers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<String>,
}

/// The replies of the login path that every method shares.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum LoginReply {
    /// The authentication methods that the server offers.
    Methods {
        /// The methods' names.
        methods: Vec<String>,
        /// The service's name.
        #[serde(default)]
        name: String,
        /// Whether anybody may make an account, under a name of their choice.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        open_signup: bool,
    },
    /// The last reply of every method.
    Authenticated(Authenticated),
}

/// The reply to an app that has authenticated.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Authenticated {
    /// The token for requests to the approve path.
    pub approve_token: ApproveToken,
    /// Seconds until the login expires.
    pub expires_in: u64,
    /// The account that authenticated.
    pub account: Account,
}

/// The browser's request to the claim path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ClaimRequest {
    /// The login to claim.
    pub session_id: SessionId,
    /// The secret that proves that this browser started the login.
    pub claim_token: ClaimToken,
    /// Absent to claim the login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<ClaimAction>,
    /// For a long poll: seconds to hold the request while no app has authenticated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<u64>,
    /// With `cancel`: the person is leaving the page, perhaps to open the verification URL in a
    /// browser that has only one window.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub leaving: bool,
    /// Asks not to be counted as a same-network browser, for an application that does not accept
    /// such a login.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ignore_near: bool,
    /// Asks not to be counted as a remembered browser, for the same reason. An enrolled browser
    /// still counts.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ignore_known: bool,
    /// Asks that the login end at once if the browser is unrecognised, for an application that
    /// accepts neither of the ways in that such a browser has.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub require_known: bool,
    /// The sealed request of the application that the login is for, as the server gave it to the
    /// page. An empty string says that the login is for no application.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
    /// The id of the confirmation that the login is for. The login then yields no session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confirmation: Option<String>,
    /// With `confirmation`: the login link, which the server passes on to an app that has just
    /// confirmed another action of the same session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
}

/// What a [`ClaimRequest`] can do besides claiming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum ClaimAction {
    /// End the login.
    Cancel,
}

/// The reply of the claim path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum ClaimReply {
    /// Nobody has authenticated yet.
    Pending {
        /// Seconds to wait before polling again.
        interval: u64,
    },
    /// This browser has claimed the login.
    Claimed(Claimed),
    /// The login was cancelled, as requested.
    Cancelled,
}

/// The reply to a successful claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Claimed {
    /// The digits to show to the person.
    pub digits: Digits,
    /// The token for requests to the finalize path.
    pub finalize_token: FinalizeToken,
    /// Seconds until the login expires.
    pub expires_in: u64,
    /// The account's name, partly masked.
    pub account_hint: String,
    /// The pairing proof of a paired app, passed on unchanged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub app_proof: Option<Proof>,
    /// The browser is remembered, but for a different account. It should ask the person before it
    /// continues.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub other_account: bool,
    /// At the verification URL: a different browser had claimed the login, so the page that showed
    /// the QR code was probably a fake.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub relayed: bool,
    /// The app shows a verification URL, and asks for no digits yet.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub address_first: bool,
}

/// The app's request to the approve path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ApproveRequest {
    /// The token from the `authenticated` reply.
    pub approve_token: ApproveToken,
    /// What to do.
    #[serde(flatten)]
    pub action: ApproveAction,
    /// Whether the app supports relay protection, and so can show a verification URL.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub guard: bool,
    /// The `trust` that the app has already seen. Any other value ends a long poll.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen_trust: Option<Trust>,
    /// With `guard`: the app can offer the person to join the browser's network, so the server may
    /// take the app's network from this request.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub join_network: bool,
    /// With `approve`: the browser is not the person's own, and gets a borrowed session.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub borrowed: bool,
    /// With `borrowed`: the id of the application that the app has shown to the person.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
}

/// What an [`ApproveRequest`] can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum ApproveAction {
    /// Ask for the login's status.
    Status {
        /// For a long poll: seconds to hold the request while the status does not change.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        wait: Option<u64>,
        /// The status that the app has already seen, which therefore does not end a long poll.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        seen: Option<Seen>,
    },
    /// Log in the browser that claimed the login.
    Approve {
        /// The digits that the browser shows.
        digits: Digits,
        /// The "This is my computer" option, which asks that the browser be remembered and be
        /// allowed to add a passkey.
        #[serde(default)]
        allow_enrolment: bool,
    },
    /// End the login.
    Deny,
}

/// A status during which an app can long poll.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Seen {
    /// [`ApproveReply::Unclaimed`].
    Unclaimed,
    /// [`ApproveReply::Claimed`].
    Claimed,
    /// [`ApproveReply::Approved`].
    Approved,
}

/// The reply of the approve path.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum ApproveReply {
    /// No browser has claimed yet.
    Unclaimed,
    /// A browser has claimed the login, and shows the digits.
    Claimed {
        /// The browser that claimed.
        browser: ClaimingBrowser,
    },
    /// The browser may finalize.
    Approved {
        /// Seconds left in which to finalize.
        #[serde(default)]
        expires_in: u64,
    },
    /// The browser has its session.
    Finalized,
    /// The login was denied, as requested.
    Denied,
}

impl ApproveReply {
    /// Whether this reply ends a long poll, given the status that the app has `seen`
    /// (`docs/protocol.md`, S19).
    pub fn is_news(&self, seen: Option<Seen>) -> bool {
        !matches!(
            (self, seen),
            (Self::Unclaimed, _)
                | (Self::Claimed { .. }, Some(Seen::Claimed))
                | (Self::Approved { .. }, Some(Seen::Approved))
        )
    }
}

/// What the person is told about the browser that claimed. Both fields are hints, not proof.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ClaimingBrowser {
    /// A description such as "Firefox on Linux".
    pub description: String,
    /// Whether the browser is known to have the same source network as the app.
    pub same_network: bool,
}

/// The browser's request to the finalize path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct FinalizeRequest {
    /// The token from the `claimed` reply.
    pub finalize_token: FinalizeToken,
    /// Whether to deliver the session as a cookie or as a bearer token.
    pub deliver: Delivery,
    /// For a long poll: seconds to hold the request while the login is not approved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<u64>,
    /// The `address_first` that the browser has already seen. The other value ends a long poll.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen_address_first: Option<bool>,
}

/// The reply of the finalize path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum FinalizeReply {
    /// The login is not approved yet.
    Pending {
        /// Seconds to wait before polling again.
        interval: u64,
        /// Seconds until the login expires.
        expires_in: u64,
    },
    /// The browser is logged in.
    Finalized {
        /// The session's account.
        account: Account,
        /// With cookie delivery: the return path that the server chose.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        redirect: Option<crate::Address>,
        /// With token delivery: the bearer token.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        token: Option<SessionToken>,
        /// With token delivery: the token's lifetime in seconds.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        expires_in: Option<u64>,
    },
}
