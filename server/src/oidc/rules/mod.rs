//! The provider's rules: no I/O, and no clock or generator but the ones that are passed in.

mod authorization;
mod claims;
mod device;
mod error;
mod family;
mod parameters;
mod rotation;
mod scope;
#[cfg(test)]
mod tests;

pub(super) use self::{
    authorization::{Authorization, Next, Prompted, Requester},
    claims::{Authentication, Hint, IdToken, id_token, session_id, userinfo},
    device::{DEVICE_LIFETIME, Device, POLL_INTERVAL, poll},
    family::{Exchange, ExchangeError, Family, Issue, TOKEN_LIFETIME},
    parameters::Parameters,
    rotation::{KEY_NOTICE, KEYS_CACHED, Schedule},
    scope::Scope,
};
pub(crate) use self::{claims::UserInfo, error::OAuthError};
pub(super) use crate::values::grant_token::{CODE_LIFETIME, Token};
