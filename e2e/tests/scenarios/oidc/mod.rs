//! The OpenID Connect provider, by requests written by hand.

mod authorization;
mod claims;
mod crowds;
mod device;
mod endings;
mod harness;
mod keys;
mod logout;
mod tokens;
