//! The translated messages, and the decoding of text files.

pub(crate) mod catalogues;
pub(crate) mod encoding;
