//! Why the app stopped.

use crosslogin_protocol::{exchange::Failure, text::printable};

use crate::VaultError;

/// Why a sign-up or a login did not succeed. Its `Display` is safe to show.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The service refused, or could not be reached.
    #[error(transparent)]
    Service(#[from] Failure),
    /// The vault could not be read or written.
    #[error(transparent)]
    Vault(#[from] VaultError),
    /// The person said no.
    #[error("You did not confirm, so nothing was signed.")]
    Declined,
    /// The vault has nothing for this host.
    #[error("There is no passkey for {0} in this vault, so nothing was signed.")]
    NoPasskey(String),
    /// The challenge names an RP ID that is not the host's own.
    #[error(
        "{host} asked for a passkey of {}, which is another site. It may be an imitation. \
         Nothing was signed.",
        printable(rp_id)
    )]
    ForeignChallenge {
        /// Who asked.
        host: String,
        /// For whose passkey.
        rp_id: String,
    },
    /// The service takes no passkeys.
    #[error("The service takes no passkeys, only: {}.", printable(&.0.join(", ")))]
    NoMethod(Vec<String>),
    /// The service does not say where to sign up.
    #[error("The service does not name a sign-up path in /.well-known/crosslogin.")]
    NoSignup,
    /// The reply to a sign-up was lost.
    #[error(
        "The service's answer was lost, so the account may or may not exist. The passkey is \
         kept: try to log in, and sign up again if that fails."
    )]
    Unconfirmed,
    /// The software authenticator refused the service's options.
    #[error("The authenticator cannot do what the service asks: {}.", printable(.0))]
    Authenticator(String),
}

impl Error {
    /// A word for programs: the server's `error` where there is one.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Service(failure) => failure.code(),
            Self::Vault(_) => "vault",
            Self::Declined => "declined",
            Self::NoPasskey(_) => "no_passkey",
            Self::ForeignChallenge { .. } => "foreign_challenge",
            Self::NoMethod(_) => "no_method",
            Self::NoSignup => "no_signup",
            Self::Unconfirmed => "unconfirmed",
            Self::Authenticator(_) => "authenticator",
        }
    }
}
