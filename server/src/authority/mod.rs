//! Who someone is, and what they are owed.

mod grant;
mod identity;

pub use self::{grant::Grant, identity::Identity};
