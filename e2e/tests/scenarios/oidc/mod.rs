//! The OpenID Connect provider, tested with hand-written requests.

mod acr;
mod authorization;
mod batching;
mod claims;
mod device;
mod endings;
mod harness;
mod keys;
mod logout;
mod tokens;
