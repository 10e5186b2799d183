//! The provider's rules. They do no I/O, and the caller passes in the time and the random number
//! generator.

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
    claims::{Authentication, Hint, IdToken, LogoutToken, id_token, logout_token, userinfo},
    device::{DEVICE_LIFETIME, Device, POLL_INTERVAL, poll},
    family::{Exchange, ExchangeError, Family, IssuedTokens, TOKEN_LIFETIME},
    rotation::{JWKS_MAX_AGE, KEY_LEAD_TIME, Schedule},
    scope::Scope,
};
pub(crate) use self::{claims::UserInfo, error::OAuthError, parameters::Parameters};
pub(super) use crate::values::grant_token::{CODE_LIFETIME, Token};
