//! What the two Crosslogin simulators share: an HTTP client, a clock, private files and a terminal.

mod clock;
mod private_file;
mod site;
pub mod terminal;

pub use clock::SystemClock;
pub use private_file::{Contents, FileError, PrivateFile};
pub use site::{Reply, Site};

/// The simulators' one source of randomness.
#[expect(clippy::disallowed_methods, reason = "this is the real generator")]
pub fn rng() -> impl rand::CryptoRng {
    rand::rng()
}
