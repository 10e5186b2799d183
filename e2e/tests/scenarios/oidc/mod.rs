//! The OpenID Connect provider, tested with hand-written requests.

mod acr;
mod authorization;
mod backchannel;
mod batching;
mod borrowed;
mod claims;
mod device;
mod encryption;
mod endings;
mod field_cases;
mod harness;
mod keys;
mod lasting;
mod logout;
mod tokens;
