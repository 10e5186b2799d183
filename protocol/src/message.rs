//! The bodies of requests and replies. Readers ignore fields that they do not know.

use serde::{Deserialize, Serialize};

use crate::{
    ApproveToken, ClaimToken, Digits, FinalizeToken, SessionId, SessionToken, guard::Trust,
    pairing::Proof,
};

/// The longest that a server holds a request, in seconds.
pub const MAX_WAIT: u64 = 25;

/// Seconds between the requests of a party whose requests are not held.
pub const INTERVAL: u64 = 2;

/// The largest request body, in bytes.
pub const MAX_BODY: usize = 64 * 1024;

/// Who logs in.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Account {
    /// Stable, and unique within the service.
    pub id: String,
    /// What the person is called there.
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
    /// The name as it travels.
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
    /// From the link.
    pub session_id: SessionId,
    /// Absent to ask which methods there are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<String>,
}

/// The replies of the login path that every method shares.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum LoginReply {
    /// The ways to authenticate here.
    Methods {
        /// Their names.
        methods: Vec<String>,
        /// The service's name.
        #[serde(default)]
        name: String,
        /// Whether anybody may make an account, under a name of their choice.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        open_signup: bool,
    },
    /// Every method ends in this.
    Authenticated(Authenticated),
}

/// What the app gets for authenticating.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Authenticated {
    /// For the approve path.
    pub approve_token: ApproveToken,
    /// Seconds left.
    pub expires_in: u64,
    /// Who authenticated.
    pub account: Account,
}

/// The browser's request to the claim path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ClaimRequest {
    /// The login to claim.
    pub session_id: SessionId,
    /// Proof of having started it.
    pub claim_token: ClaimToken,
    /// Absent to claim.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<ClaimAction>,
    /// Seconds to hold the request while nobody has authenticated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<u64>,
    /// With `cancel`: the page is being left, perhaps for the address in a browser with one window.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub leaving: bool,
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
        /// Seconds until it is worth asking again.
        interval: u64,
    },
    /// The login is this browser's.
    Claimed(Claimed),
    /// The login is ended, as asked.
    Cancelled,
}

/// What the browser gets for claiming.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Claimed {
    /// To show to the person.
    pub digits: Digits,
    /// For the finalize path.
    pub finalize_token: FinalizeToken,
    /// Seconds left.
    pub expires_in: u64,
    /// The account's name, partly masked.
    pub account_hint: String,
    /// From an app that is paired, as it sent it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub app_proof: Option<Proof>,
    /// The browser is known, but not to this account. It asks the person before it goes on.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub other_account: bool,
    /// At an address: another browser had claimed, so the page that showed the code was probably a fake.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub relayed: bool,
}

/// The app's request to the approve path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ApproveRequest {
    /// From the `authenticated` reply.
    pub approve_token: ApproveToken,
    /// What to do.
    #[serde(flatten)]
    pub action: ApproveAction,
    /// Whether the app can show an address.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub guard: bool,
    /// The trust that the app knows already. Any other is news.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen_trust: Option<Trust>,
}

/// What an [`ApproveRequest`] can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum ApproveAction {
    /// Ask how far the login is.
    Status {
        /// Seconds to hold the request while there is nothing new.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        wait: Option<u64>,
        /// The status that the app knows already, and that is therefore nothing new.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        seen: Option<Seen>,
    },
    /// Let the claiming browser in.
    Approve {
        /// As the browser shows them.
        digits: Digits,
        /// Whether that browser may add a passkey.
        #[serde(default)]
        allow_enrolment: bool,
    },
    /// End the login.
    Deny,
}

/// A status that an app can wait in.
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
    /// A browser shows the digits.
    Claimed {
        /// Which one.
        browser: ClaimingBrowser,
    },
    /// The browser may finalize.
    Approved {
        /// Seconds that it has for that.
        #[serde(default)]
        expires_in: u64,
    },
    /// The browser has its session.
    Finalized,
    /// The login is ended, as asked.
    Denied,
}

impl ApproveReply {
    /// Whether this tells more than the status that the app has `seen`.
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
    /// Such as "Firefox on Linux".
    pub description: String,
    /// Whether it is known to be on the app's network.
    pub same_network: bool,
}

/// The browser's request to the finalize path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct FinalizeRequest {
    /// From the `claimed` reply.
    pub finalize_token: FinalizeToken,
    /// Cookie or token.
    pub deliver: Delivery,
    /// Seconds to hold the request while the login is not approved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<u64>,
}

/// The reply of the finalize path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum FinalizeReply {
    /// Not approved yet.
    Pending {
        /// Seconds until it is worth asking again.
        interval: u64,
        /// Seconds left.
        expires_in: u64,
    },
    /// Logged in.
    Finalized {
        /// As whom.
        account: Account,
        /// With a cookie: the server's choice of landing path.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        redirect: Option<crate::Address>,
        /// With a token: the token.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        token: Option<SessionToken>,
        /// With a token: its lifetime in seconds.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        expires_in: Option<u64>,
    },
}
