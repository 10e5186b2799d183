//! The OpenID Connect provider, by requests written by hand.

mod authorization;
mod batching;
mod claims;
mod device;
mod endings;
mod harness;
mod keys;
mod logout;
mod tokens;
