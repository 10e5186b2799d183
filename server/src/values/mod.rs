//! Values that come from outside, with the rules for parsing and comparing them. No I/O.

pub(crate) mod grant_token;
pub(crate) mod groups;
pub(crate) mod names;
pub(crate) mod redirect;
pub(crate) mod secret_url;
