//! What the two Crosslogin simulators share: an HTTP client, a clock, private files and a terminal
//!
//! From 0.3.0 on, this library is private: it is not for use outside this project. What 0.1.0 and
//! 0.2.0 released keeps working.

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
