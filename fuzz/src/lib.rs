//! The fuzz targets: properties that must hold for any input. docs/fuzzing.md lists them.

#![allow(clippy::unwrap_used, reason = "a panic is how a check fails")]

mod export;
mod links;
mod node;
mod oidc;
mod pairing;
mod paths;
mod roles;
mod runtime;
mod typed;
mod urls;
mod webidentity;

/// A fuzz target, which panics if the input reveals a bug.
pub type Check = fn(&[u8]);

/// Returns the target whose corpus is the folder of this name in `fuzz/inputs`.
pub fn target(name: &str) -> Option<Check> {
    Some(match name {
        "export" => export::check,
        #[cfg(fuzzing)]
        "forwarded" => crosslogin_server::fuzzing::forwarded,
        "links" => links::check,
        "oidc" => oidc::check,
        "pairing" => pairing::check,
        "paths" => paths::check,
        "roles" => roles::check,
        "typed" => typed::check,
        "webidentity" => webidentity::check,
        _ => return None,
    })
}
