//! Lets `?` turn an [`Error`] into the catch-all error types that applications use.
//!
//! `Error` converts from everything that converts into `Box<dyn std::error::Error + Send + Sync>`.
//! So it can neither implement `std::error::Error` nor convert into that box: either would make its
//! blanket `From` overlap with the standard library's `impl From<T> for T`.

use crate::error::Error;

/// `downcast_ref::<crosslogin_server::Error>()` gives the original error back.
impl From<Error> for anyhow::Error {
    fn from(error: Error) -> Self {
        Self::msg(error)
    }
}

/// For a box that is also `Send + Sync`, write `.map_err(anyhow::Error::from)?` or
/// `.map_err(|error| error.to_string())?`.
impl From<Error> for Box<dyn std::error::Error + '_> {
    fn from(error: Error) -> Self {
        // Through anyhow, whose `Debug` is the message. That is what a failed `main` prints.
        anyhow::Error::from(error).into()
    }
}
