//! The command line.

use std::path::PathBuf;

use app_sim::Method;
use clap::{Parser, Subcommand, ValueEnum};
use crosslogin_protocol::{Origin, OriginError};

/// Plays the phone's app in a Crosslogin login, with a software passkey.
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
    /// Make an account, or join one through an invitation or a mailed link
    Register {
        /// The service, such as https://shop.example, or the link
        #[arg(value_name = "ORIGIN|LINK")]
        service: WebUrl,
        /// The new account's name. A link brings its own
        #[arg(long)]
        name: Option<String>,
        /// Only have a link mailed to this address
        #[arg(long, value_name = "ADDRESS", conflicts_with = "name")]
        email: Option<String>,
        /// Ask for the password, or read it from standard input, in place of making one up
        #[arg(long)]
        ask_password: bool,
    },
    /// Answer a browser's QR code, then approve with its two digits
    Scan {
        /// A PNG or JPEG image of the code, or the link in it
        #[arg(value_name = "IMAGE|LINK")]
        code: PathBuf,
        /// Make a new account with this name, and log the browser in to it
        #[arg(long, value_name = "NAME")]
        sign_up: Option<String>,
        /// The browser is your own: it becomes known, and may add a passkey
        #[arg(long)]
        my_computer: bool,
        /// Have a browser that is a stranger open an address first [default: in a terminal]
        #[arg(long)]
        guard: bool,
    },
    /// Keep the password of an account that exists
    SavePassword {
        origin: Origin,
        /// The account's name
        #[arg(long)]
        name: String,
    },
    /// Pair a browser. From then on, only paired browsers are answered
    Pair {
        /// The pairing code from your own browser's settings
        #[arg(value_name = "IMAGE|LINK")]
        code: PathBuf,
    },
    /// List the pairings
    Pairings,
    /// Remove a pairing
    Unpair { id: String },
    /// Log in directly, so that an account that requires pairing takes this app
    Enrol {
        origin: Origin,
        /// Make the account require pairing
        #[arg(long)]
        require: bool,
    },
    /// Let one login in the next ten minutes come from a browser that is not paired
    AllowBorrowedComputer,
    /// Look after the WebIdentity browser key
    #[command(subcommand)]
    Webidentity(Identity),
}

#[derive(Subcommand)]
pub(crate) enum Identity {
    /// Fetch a page of a service that checks WebIdentity itself
    Get { url: WebUrl },
    /// Forget the log-ins at a service
    Logout { origin: Origin },
    /// Write the key to a new file, under a passphrase
    Export { file: PathBuf },
    /// Take the key from such a file
    Import { file: PathBuf },
    /// Move every service to a new key, because the old one may have leaked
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
