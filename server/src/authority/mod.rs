//! Who someone is, and what they are owed.

mod grant;
mod identity;
mod session;

pub(crate) use self::session::SessionRecord;
pub use self::{grant::Grant, identity::Identity};
