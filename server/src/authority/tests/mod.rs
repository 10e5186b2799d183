//! The rules of `docs/security.md`, "Permissions and revocation", as tables.

mod clients;
mod credentials;
mod permissions;
mod revocation;
