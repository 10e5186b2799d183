//! Why the server refuses a request, where the error code alone does not say.
//!
//! A reply carries the key as `reason`, by which a page finds the message under `refusals` in the
//! catalogue of its own language. The keys are released, so they never change.

use crosslogin_protocol::ErrorCode;

macro_rules! reasons {
    ($($variant:ident $code:ident $key:literal)*) => {
        /// A refusal whose message is in the catalogues. `?` turns a reason into an `Error`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Reason {
            /// The protocol's standard message for the error code. The reply has no `reason`.
            Standard(ErrorCode),
            $($variant,)*
        }

        impl Reason {
            /// Every key. A key that goes with two error codes occurs twice.
            pub(crate) const KEYS: &[&str] = &[$($key),*];

            /// Returns the reply's `error`.
            pub(crate) fn code(self) -> ErrorCode {
                match self {
                    Self::Standard(code) => code,
                    $(Self::$variant => ErrorCode::$code,)*
                }
            }

            /// Returns the reply's `reason`.
            pub(crate) fn key(self) -> Option<&'static str> {
                match self {
                    Self::Standard(_) => None,
                    $(Self::$variant => Some($key),)*
                }
            }
        }
    };
}

reasons! {
    WrongPassword         AuthenticationFailed "wrong_password"
    PasswordLength        InvalidRequest       "password_length"
    TooManyGuesses        SlowDown             "too_many_guesses"
    NameLength            InvalidRequest       "name_length"
    NameInvisible         InvalidRequest       "name_invisible"
    NameHasBlank          InvalidRequest       "name_blank"
    NameHasControl        InvalidRequest       "name_control"
    NameHasAtSign         InvalidRequest       "name_at"
    NameFixed             InvalidRequest       "name_fixed"
    PasskeyUnknown        AuthenticationFailed "passkey_unknown"
    PasskeyCopied         AuthenticationFailed "passkey_copied"
    PasskeyUnverified     AuthenticationFailed "passkey_unverified"
    PasskeyAlgorithm      AuthenticationFailed "passkey_kind"
    PasskeyIdLength       AuthenticationFailed "passkey_id"
    PasskeyInvalid        AuthenticationFailed "passkey_invalid"
    PasskeyUnreadable     AuthenticationFailed "passkey_unreadable"
    PasskeyOrigin         AuthenticationFailed "passkey_origin"
    PasskeyMismatch       AuthenticationFailed "passkey_mismatch"
    StaleChallenge        AuthenticationFailed "stale_challenge"
    OtherBrowser          AuthenticationFailed "other_browser"
    UpstreamUnavailable   Unavailable          "upstream_unavailable"
    UpstreamInvalid       AuthenticationFailed "upstream_invalid"
    UpstreamDenied        AuthenticationFailed "upstream_denied"
    UpstreamNotRecent     AuthenticationFailed "upstream_not_recent"
    UpstreamNotAllowed    AuthenticationFailed "upstream_not_allowed"
    UpstreamExpired       AuthenticationFailed "upstream_expired"
    UpstreamAccount       InvalidRequest       "upstream_account"
    RegisteredAlready     AuthenticationFailed "registered_already"
    AccountDisabled       AuthenticationFailed "account_disabled"
    AccountDeleted        AuthenticationFailed "account_deleted"
    AccountNotFound       NotFound             "account_deleted"
    AccountElsewhere      AuthenticationFailed "account_elsewhere"
    AccountNotStored      NotFound             "account_elsewhere"
    AccountChanged        AuthenticationFailed "account_changed"
    ProvisionalCredential LoginRequired        "probation"
    BorrowedSession       LoginRequired        "borrowed"
    BorrowedCredential    LoginRequired        "borrowed_credential"
    SameDeviceOnly        LoginRequired        "same_device_only"
    OnlyWayIn             LoginRequired        "only_way_in"
    PageClosed            LoginRequired        "page_closed"
    TooLongToConfirm      InvalidRequest       "too_long_to_confirm"
    NoConfirmation        NotFound             "no_confirmation"
    ConfirmerOtherAccount AuthenticationFailed "confirmer_other_account"
    ConfirmerProvisional  AuthenticationFailed "confirmer_provisional"
    TooManyCredentials    InvalidRequest       "too_many_credentials"
    ConfirmFirst          LastCredential       "confirm_first"
    NoCredential          NotFound             "no_credential"
    NeedsPassword         AuthenticationFailed "needs_password"
    NoMail                NotFound             "no_mail"
    EmailInvalid          InvalidRequest       "email_invalid"
    EmailFixed            InvalidRequest       "email_fixed"
    EmailTaken            NameTaken            "email_taken"
    EmailInUse            NameTaken            "email_in_use"
    OtherAccount          LoginRequired        "other_account"
    UnknownUserCode       CodeExpired          "device_code"
    DeviceOnOtherNetwork  LoginRequired        "device_far"
    SameNetworkIgnored    LoginRequired        "device_near_ignored"
    PhoneNetworkUnknown   LoginRequired        "device_unplaced"
    DeviceUnpaired        PairingRequired      "device_unpaired"
    DeviceNotEnrolled     LoginRequired        "device_not_enrolled"
    DeviceNotAccepted     LoginRequired        "device_not_accepted"
    DeviceOutOfReach      LoginRequired        "device_other_application"
    NotAdmitted           LoginRequired        "not_admitted"
    NotAdmin              LoginRequired        "not_admin"
    LastAdmin             LastCredential       "last_admin"
    NoInvitation          NotFound             "no_invitation"
    EnableFirst           InvalidRequest       "enable_first"
    ClientNameTaken       NameTaken            "client_taken"
    ClientStale           InvalidRequest       "client_stale"
    ClientEmpty           InvalidRequest       "client_empty"
    ClientOrigin          InvalidRequest       "client_origin"
    OwnHost               InvalidRequest       "host_own"
    HostTaken             InvalidRequest       "host_taken"
}

impl From<ErrorCode> for Reason {
    fn from(code: ErrorCode) -> Self {
        Self::Standard(code)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crosslogin_protocol::Refusal;

    use super::*;
    use crate::text::catalogues::Language;

    #[test]
    fn the_catalogues_have_exactly_these_reasons_and_the_protocols_standard_messages() {
        for language in Language::all() {
            let mut keys = BTreeSet::new();
            for (key, message) in language.words("refusals").as_object().unwrap() {
                match serde_json::from_value(key.as_str().into()).unwrap() {
                    ErrorCode::Unknown => drop(keys.insert(key.as_str())),
                    code if language == Language::default() => {
                        assert_eq!(message, &Refusal::from(code).error_description);
                    }
                    _ => {}
                }
            }
            assert_eq!(keys, Reason::KEYS.iter().copied().collect(), "{}", language.tag());
        }
    }
}
