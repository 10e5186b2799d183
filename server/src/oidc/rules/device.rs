//! The device grant of RFC 8628, up to the approval.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash, server::Network};
use serde::{Deserialize, Serialize};

use super::{OAuthError, Scope, Token};
use crate::{
    authority::{ClientRecord, DeviceGrant},
    error::Reason,
};

pub(crate) const DEVICE_LIFETIME: Duration = Duration::from_secs(600);
/// Only advice. A poll writes nothing, so one that comes early is not refused.
pub(crate) const POLL_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Serialize, Deserialize)]
pub(crate) struct Device {
    pub(super) code: TokenHash,
    pub(super) scope: Scope,
    network: Option<Network>,
}

impl Device {
    pub(crate) fn new(code: &Token, scope: Scope, network: Option<Network>) -> Self {
        Self { code: code.hash(), scope, network }
    }

    pub(crate) fn allowed(client: &ClientRecord) -> Result<(), OAuthError> {
        match client.settings.device {
            DeviceGrant::Off => Err(OAuthError::new(
                "unauthorized_client",
                "The client is registered without --device.",
            )),
            DeviceGrant::Near | DeviceGrant::Anywhere => Ok(()),
        }
    }

    /// An address that is unknown is near to none.
    pub(crate) fn is_near(&self, phone: Option<Network>) -> bool {
        phone.is_some() && phone == self.network
    }

    /// Being near is all that stands between a person and a phisher's code. Where the account or the
    /// service does not trust that, nothing does.
    pub(crate) fn is_in_reach(
        &self,
        client: &ClientRecord,
        phone: Option<Network>,
        near_counts: bool,
    ) -> Result<(), Reason> {
        let reason = match client.settings.device {
            DeviceGrant::Anywhere => return Ok(()),
            DeviceGrant::Near if !near_counts => Reason::SameNetworkIgnored,
            DeviceGrant::Near if self.is_near(phone) => return Ok(()),
            // The phone's alone: a phisher can hide the device's, and must not look innocent for it.
            DeviceGrant::Near if phone.is_none() => Reason::PhoneNetworkUnknown,
            DeviceGrant::Near => Reason::DeviceOnOtherNetwork,
            DeviceGrant::Off => Reason::UnknownUserCode,
        };
        Err(reason)
    }
}

/// Passes a device that is approved, which then has a grant to collect.
pub(crate) fn poll(
    (device, approved, expires_at): (&Device, Option<bool>, Timestamp),
    code: &Token,
    now: Timestamp,
) -> Result<(), OAuthError> {
    match approved {
        _ if code.hash() != device.code => Err(OAuthError::no_grant()),
        Some(true) => Ok(()),
        Some(false) => Err(OAuthError::new("access_denied", "The person refused.")),
        None if now >= expires_at => {
            Err(OAuthError::new("expired_token", "Nobody approved in time."))
        }
        None => Err(OAuthError::new("authorization_pending", "Nobody has approved yet.")),
    }
}
