//! Messages and rules of the Crosslogin protocol, version 1, which `docs/protocol.md` specifies.
//! Comments cite that page by section, or by the id of a conformance requirement, such as S13.
//!
//! Nothing here does I/O, reads a clock or draws randomness: callers pass in the time and a random
//! number generator. The same rules therefore run in the server, in both simulators and in wasm.
//!
//! Each role has a module. [`server`] holds the record of one login, while [`browser`] and [`app`]
//! say which request to send next and what its response means.
//!
//! Some public names differ from the manual's terms. A [`Link`] is a login link, and an [`Address`]
//! is a return path. "Guard" means relay protection, whose "address" is the verification URL, and
//! whose [`AddressCode`] is the verification code.

pub mod app;
pub mod borrowed;
pub mod browser;
pub mod confirmation;
pub mod exchange;
pub mod guard;
#[cfg(feature = "joint-credential")]
pub mod joint;
pub mod message;
pub mod pairing;
pub mod remote_logout;
pub mod server;
pub mod text;
pub mod webidentity;
pub mod well_known;

mod digits;
mod link;
mod origin;
mod path;
mod refusal;
#[cfg(feature = "openapi")]
mod schemas;
mod time;
mod token;
mod verification_code;

pub use digits::{Digits, DigitsError};
pub use link::{DisplayName, Link, LinkError};
pub use origin::{Origin, OriginError};
pub use path::{Address, PathError, SameOriginPath};
pub use refusal::{ErrorCode, Refusal};
pub use time::{Clock, Sleep, Timestamp};
pub use token::{
    ApproveToken, BrowserToken, ClaimToken, EncodingError, FinalizeToken, RemoteLogoutToken,
    SessionId, SessionToken, TokenHash,
};
pub use verification_code::AddressCode;

/// The protocol version in login links, pairing codes and the well-known file.
pub const VERSION: u32 = 1;

/// Implements serde through `Display` and `FromStr`, so that no value skips its parser.
macro_rules! serde_as_text {
    ($name:ty, $what:literal) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                let text = String::deserialize(source)
                    .map_err(|_| serde::de::Error::custom(concat!($what, " must be a string")))?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
use serde_as_text;
