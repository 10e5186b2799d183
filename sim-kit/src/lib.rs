//! What the two Crosslogin simulators share: an HTTP client, a clock and a terminal.

mod clock;
mod site;
pub mod terminal;

pub use clock::SystemClock;
pub use site::{Reply, Site};
