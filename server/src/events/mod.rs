//! What has happened, as values. There is no I/O here.
//!
//! Each write to the store reports a [`Change`]. When the transaction commits, exhaustive matches
//! derive the rest: the [audit events](Change::audit_events) here, and the cache notices in `live`.

mod audit;
mod change;
mod funnel;
mod log;

pub use self::audit::Actor;
pub(crate) use self::{
    audit::{AuditEvent, GrantFields, Subject},
    change::{Change, EndedGrant, GrantEnding, LoginKey},
    funnel::{LoginProgress, LoginStep},
    log::{LogLine, authentication_failed},
};
