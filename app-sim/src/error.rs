//! Why the app stopped.

use crosslogin_protocol::{exchange::Failure, text::printable};
use crosslogin_sim_kit::FileError;

/// Why a sign-up or a login did not succeed. Its `Display` is safe to show.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The service refused, or could not be reached.
    #[error(transparent)]
    Service(#[from] Failure),
    /// The vault could not be read or written.
    #[error(transparent)]
    Vault(#[from] FileError),
    /// The person said no.
    #[error("You did not confirm, so nothing was signed.")]
    Declined,
    /// The vault has nothing for this host.
    #[error("There is no {0} for {1} in this vault, so nothing was signed.")]
    NoCredential(&'static str, String),
    /// The challenge names an RP ID that is not the host's own.
    #[error(
        "{host} asked for a passkey of {}, which is another site. It may be an imitation. \
         Nothing was signed.",
        printable(rp_id)
    )]
    ForeignChallenge {
        /// The host that sent the challenge.
        host: String,
        /// The RP ID that the challenge names.
        rp_id: String,
    },
    /// The service does not accept this method.
    #[error("The service does not take {0}, only: {offered}.", offered = printable(&.1.join(", ")))]
    NoMethod(&'static str, Vec<String>),
    /// A joint credential was to be used without its password.
    #[error("A joint credential needs its password.")]
    NoPassword,
    /// The method is behind a Cargo feature that is off.
    #[error("This app-sim was built without the feature joint-credential.")]
    NotBuilt,
    /// Only a paired app can be enrolled.
    #[error("Pair a browser first.")]
    NotPaired,
    /// An exported browser key cannot be decrypted.
    #[error("The passphrase is wrong, or this is no whole export of a browser key.")]
    BadExport,
    /// The service does not say where to sign up.
    #[error("The service does not name a sign-up path in /.well-known/crosslogin.")]
    NoSignup,
    /// The reply to a sign-up was lost.
    #[error(
        "The service's answer was lost, so the account may or may not exist. The credential is \
         kept: try to log in, and sign up again if that fails."
    )]
    Unconfirmed,
    /// The software authenticator refused the service's options.
    #[error("The authenticator cannot do what the service asks: {}.", printable(.0))]
    Authenticator(String),
}

impl Error {
    /// The error code, for programs. It is the server's `error` if the server sent one.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Service(failure) => failure.code(),
            Self::Vault(_) => "vault",
            Self::Declined => "declined",
            Self::NoCredential(..) => "no_credential",
            Self::ForeignChallenge { .. } => "foreign_challenge",
            Self::NoMethod(..) | Self::NotBuilt => "no_method",
            Self::NoPassword => "no_password",
            Self::NotPaired => "not_paired",
            Self::BadExport => "bad_export",
            Self::NoSignup => "no_signup",
            Self::Unconfirmed => "unconfirmed",
            Self::Authenticator(_) => "authenticator",
        }
    }
}
