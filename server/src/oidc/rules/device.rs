//! The rules of the device authorization grant (RFC 8628), up to the person's approval.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash, server::Network};
use serde::{Deserialize, Serialize};

use super::{OAuthError, Scope, Token};
use crate::{
    authority::{Acr, ClientRecord, DeviceGrant},
    error::Reason,
};

pub(crate) const DEVICE_LIFETIME: Duration = Duration::from_secs(600);
/// The interval is only advice. A poll writes nothing, so the server never answers `slow_down`.
pub(crate) const POLL_INTERVAL: Duration = Duration::from_secs(5);

/// A device authorization request: the device code's hash, the scope, and the device's source
/// network.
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

    /// Checks that the client may use the device authorization grant.
    pub(crate) fn allowed(client: &ClientRecord) -> Result<(), OAuthError> {
        match client.settings.device {
            DeviceGrant::Off => Err(OAuthError::new(
                "unauthorized_client",
                "The client is registered without --device.",
            )),
            DeviceGrant::Near | DeviceGrant::Anywhere => Ok(()),
        }
    }

    /// Returns whether the device is on the same network as the approving browser. An unknown
    /// network matches no other.
    pub(crate) fn is_on_same_network(&self, approver: Option<Network>) -> bool {
        approver.zip(self.network).is_some_and(|(approver, device)| approver.is_shared_with(device))
    }

    /// Checks that the client's setting lets a browser on the network `approver` approve this
    /// device, and returns how the device is then let in.
    ///
    /// The same-network check is the only defence against remote phishing (RFC 8628, section 5.4).
    /// So if the account or the server does not trust that check, a device that depends on it is
    /// refused.
    pub(crate) fn check_network(
        &self,
        client: &ClientRecord,
        approver: Option<Network>,
        trusts_same_network: bool,
    ) -> Result<Acr, Reason> {
        let is_near = trusts_same_network && self.is_on_same_network(approver);
        let reason = match client.settings.device {
            DeviceGrant::Near | DeviceGrant::Anywhere if is_near => return Ok(Acr::SameNetwork),
            DeviceGrant::Anywhere => return Ok(Acr::Unchecked),
            DeviceGrant::Near if !trusts_same_network => Reason::SameNetworkIgnored,
            // Only the browser's unknown network gets this milder message. An attacker can hide the
            // device's network, and must still cause the phishing warning.
            DeviceGrant::Near if approver.is_none() => Reason::PhoneNetworkUnknown,
            DeviceGrant::Near => Reason::DeviceOnOtherNetwork,
            DeviceGrant::Off => Reason::UnknownUserCode,
        };
        Err(reason)
    }
}

/// Answers a device's poll (RFC 8628, section 3.5). `Ok` means that the person has approved, so the
/// device has a grant to collect.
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
