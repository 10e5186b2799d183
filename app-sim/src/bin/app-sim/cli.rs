//! The command line.

use std::path::PathBuf;

use app_sim::Method;
use clap::{Parser, Subcommand, ValueEnum};
use crosslogin_protocol::{Origin, OriginError};

/// Simulates the phone's app in a cross-device login, with a software passkey.
#[derive(Parser)]
#[command(name = "app-sim", version)]
pub(crate) struct Cli {
    /// The folder for credentials [default: crosslogin/app-sim in your data folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub(crate) vault: Option<PathBuf>,
    /// Confirm without asking. A login still needs its digits
    #[arg(long, global = true)]
    pub(crate) yes: bool,
    /// How to authenticate [default: passkey, or what the vault has for the service]
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) method: Option<MethodFlag>,
    /// The account to use, when the vault has several for the service
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) account: Option<String>,
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Make an account, or join an account through an invitation or an enrolment link
    Register {
        /// The service, such as https://shop.example, or the invitation or enrolment link
        #[arg(value_name = "ORIGIN|LINK")]
        service: WebUrl,
        /// The new account's name. Not needed with an invitation or an enrolment link
        #[arg(long)]
        name: Option<String>,
        /// Only request an enrolment link, which is mailed to this email address
        #[arg(long, value_name = "EMAIL", conflicts_with = "name")]
        email: Option<String>,
        /// Ask for the password, or read it from standard input, instead of generating one
        #[arg(long)]
        ask_password: bool,
    },
    /// Answer a browser's QR code, then approve with its two digits
    Scan {
        /// A PNG or JPEG image of the QR code, or the login link as text
        #[arg(value_name = "IMAGE|LINK")]
        code: PathBuf,
        /// Make a new account with this name, and log the browser in to it
        #[arg(long, value_name = "NAME")]
        sign_up: Option<String>,
        /// Choose "This is my computer", which asks that the browser be remembered and may add a
        /// passkey
        #[arg(long)]
        my_computer: bool,
        /// Say that the computer is not yours: its session is short, and good for one application
        #[arg(long, conflicts_with = "my_computer")]
        borrowed: bool,
        /// Use relay protection: an unrecognised browser must first open a verification URL
        /// [default: on in a terminal]
        #[arg(long)]
        guard: bool,
    },
    /// Log out the browser that this app last let in
    LogOut {
        /// The service, such as https://shop.example
        origin: Origin,
    },
    /// Save the password of an existing account
    SavePassword {
        /// The service, such as https://shop.example
        origin: Origin,
        /// The account's name
        #[arg(long)]
        name: String,
    },
    /// Pair with a browser. From then on, only login links from paired browsers are answered
    Pair {
        /// The pairing code from your own browser's settings
        #[arg(value_name = "IMAGE|LINK")]
        code: PathBuf,
    },
    /// List the pairings
    Pairings,
    /// Remove a pairing
    Unpair { id: String },
    /// Enrol this app with a same-device login, so that an account that requires pairing accepts it
    Enrol {
        /// The service, such as https://shop.example
        origin: Origin,
        /// Make the account require pairing
        #[arg(long)]
        require: bool,
    },
    /// Let one login in the next ten minutes come from a browser that is not paired
    AllowBorrowedComputer,
    /// Manage the WebIdentity browser key
    #[command(subcommand)]
    Webidentity(Identity),
}

#[derive(Subcommand)]
pub(crate) enum Identity {
    /// Fetch a page of a service that checks WebIdentity itself
    Get { url: WebUrl },
    /// Forget the log-ins at a service
    Logout { origin: Origin },
    /// Write the browser key to a new file, encrypted under a passphrase
    Export { file: PathBuf },
    /// Read the browser key from an exported file
    Import { file: PathBuf },
    /// Move every service to a new browser key, if the old key may have leaked
    Reset,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MethodFlag {
    Passkey,
    Password,
    Webidentity,
    #[cfg(feature = "joint-credential")]
    Joint,
}

impl From<MethodFlag> for Method {
    fn from(flag: MethodFlag) -> Self {
        match flag {
            MethodFlag::Passkey => Self::Passkey,
            MethodFlag::Password => Self::Password,
            MethodFlag::Webidentity => Self::WebIdentity,
            #[cfg(feature = "joint-credential")]
            MethodFlag::Joint => Self::Joint,
        }
    }
}

#[derive(Clone)]
pub(crate) struct WebUrl {
    pub(crate) origin: Origin,
    pub(crate) url: url::Url,
}

impl std::str::FromStr for WebUrl {
    type Err = OriginError;

    fn from_str(text: &str) -> Result<Self, OriginError> {
        let url = text
            .trim()
            .trim_matches(['<', '>'])
            .parse()
            .map_err(|_| OriginError::NotAWebAddress)?;
        Ok(Self { origin: Origin::of(&url)?, url })
    }
}
