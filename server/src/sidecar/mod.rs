//! The routes for services that run beside this server and not around it.

pub(crate) mod confirmations;
pub(crate) mod forward_auth;
pub(crate) mod private_api;
mod proxy_mistake;
