//! Rules for parsing and comparing untrusted input. They do no I/O.

pub(crate) mod client_credentials;
pub(crate) mod grant_token;
pub(crate) mod groups;
pub(crate) mod names;
pub(crate) mod path_rules;
pub(crate) mod redirect;
pub(crate) mod secret_url;
pub(crate) mod wording;
