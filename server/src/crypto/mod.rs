//! The server's symmetric keys, and what is encrypted or derived with them.

pub(crate) mod encryption_key;
#[cfg(feature = "joint-credential")]
pub(crate) mod master_secret;
pub(crate) mod seal;
