//! Error replies, and the table of error codes (`docs/protocol.md`, "Errors").

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::text::printable;

/// The body of every error reply.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Refusal {
    /// The error code, on which programs act.
    pub error: ErrorCode,
    /// A sentence that names the cause.
    #[serde(default)]
    pub error_description: String,
    /// How many attempts remain. Given with [`ErrorCode::WrongDigits`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attempts_left: Option<u8>,
    /// With [`ErrorCode::Contested`]: the login continues at its verification URL in the browser
    /// that claimed it, so there is no cause for alarm.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub same_browser: bool,
}

impl Refusal {
    /// Makes an error reply with a custom description. `From<ErrorCode>` gives the standard
    /// description.
    pub fn new(error: ErrorCode, description: impl Into<String>) -> Self {
        Self {
            error,
            error_description: description.into(),
            attempts_left: None,
            same_browser: false,
        }
    }

    pub(crate) fn wrong_digits(attempts_left: u8) -> Self {
        Self { attempts_left: Some(attempts_left), ..ErrorCode::WrongDigits.into() }
    }
}

impl From<ErrorCode> for Refusal {
    fn from(error: ErrorCode) -> Self {
        Self::new(error, error.sentence())
    }
}

/// The output is safe to show, even though the description may come from an untrusted server.
impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An error that ends the login is shown in the standard words, so that a hostile server
        // cannot reword the warning.
        if self.error.ends_login() || self.error_description.is_empty() {
            formatter.write_str(self.error.sentence())
        } else {
            formatter.write_str(&printable(&self.error_description))
        }
    }
}

impl std::error::Error for Refusal {}

macro_rules! error_table {
    ($($variant:ident $code:literal $status:literal $sentence:literal)*) => {
        /// The `error` of a [`Refusal`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
        #[non_exhaustive]
        pub enum ErrorCode {
            $(#[doc = $sentence] #[serde(rename = $code)] $variant,)*
            /// An error code that this version does not know.
            #[serde(other, rename = "unknown")]
            Unknown,
        }

        impl ErrorCode {
            fn row(self) -> (&'static str, u16, &'static str) {
                match self {
                    $(Self::$variant => ($code, $status, $sentence),)*
                    Self::Unknown => ("unknown", 400, "The service refused the request."),
                }
            }
        }
    };
}

error_table! {
    InvalidRequest       "invalid_request"       400 "The request is malformed."
    AuthenticationFailed "authentication_failed" 401 "The service did not accept the credential."
    NoSession            "no_session"            401 "Nobody is logged in."
    WrongDigits          "wrong_digits"          403 "Those are not the digits in the browser."
    DeliveryRefused      "delivery_refused"      403 "This service gives cookies, not tokens."
    CrossSite            "cross_site"            403 "Requests from other sites are refused."
    SignupClosed         "signup_closed"         403 "This service is not open for sign-up."
    LoginRequired        "login_required"        403 "Log in again on this device to do that."
    PairingRequired      "pairing_required"      403 "This account takes logins only from an app that is enrolled for pairing."
    NotFound             "not_found"             404 "There is no such thing here."
    LastCredential       "last_credential"       409 "The last way into an account cannot be removed."
    NotClaimed           "not_claimed"           409 "Wait until the browser shows two digits."
    AddressFirst         "address_first"         409 "Open the address in the browser first."
    NameTaken            "name_taken"            409 "An account with that name exists already."
    Contested            "contested"             409 "Someone else used this login code, so the login was stopped."
    Denied               "denied"                410 "The login was refused in the app."
    Cancelled            "cancelled"             410 "The login was cancelled in the browser."
    Locked               "locked"                410 "The wrong digits were typed too often."
    Expired              "expired"               410 "The login expired."
    GuardRequired        "guard_required"        410 "This browser must open an address first, and the app cannot show one."
    CodeExpired          "code_expired"          410 "This link has expired or was used already. Ask for a new one."
    TooLarge             "too_large"             413 "The request is larger than 64 KiB."
    SlowDown             "slow_down"             429 "The service got too many requests from this address."
    Unavailable          "unavailable"           503 "The service is unavailable at the moment."
    BrowserNotEnrolled   "browser_not_enrolled"  410 "This account takes logins only from its own browsers, and this browser is not among them."
    ConfirmationMismatch "confirmation_mismatch" 410 "The app did not show what the browser asked for, so nothing was approved."
}

impl ErrorCode {
    /// The error code on the wire.
    pub fn as_str(self) -> &'static str {
        self.row().0
    }

    /// The HTTP status that goes with the error code.
    pub fn status(self) -> u16 {
        self.row().1
    }

    /// Whether the login is over for both devices.
    pub fn ends_login(self) -> bool {
        matches!(
            self,
            Self::Contested
                | Self::Denied
                | Self::Cancelled
                | Self::Locked
                | Self::Expired
                | Self::GuardRequired
                | Self::BrowserNotEnrolled
                | Self::ConfirmationMismatch
        )
    }

    fn sentence(self) -> &'static str {
        self.row().2
    }
}
