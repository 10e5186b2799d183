//! What a session is made from.

use std::time::Duration;

use crosslogin_protocol::{
    message::{Account, Delivery},
    server::Approved,
};
use serde::{Deserialize, Serialize};

use super::Identity;

/// A login that has succeeded, and is owed one session.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grant {
    pub(crate) identity: Identity,
    pub(crate) browser: String,
    pub(crate) direct: bool,
    delivery: Delivery,
    #[serde(skip)]
    pub(crate) enrolment_window: Option<Duration>,
}

impl Grant {
    pub(crate) fn approved(approved: &Approved) -> Result<Self, serde_json::Error> {
        Ok(Self {
            identity: Identity::deserialize(&approved.app().context)?,
            browser: approved.browser().to_owned(),
            direct: false,
            delivery: approved.delivery(),
            enrolment_window: approved.enrolment_window(),
        })
    }

    pub(crate) fn direct(identity: Identity, browser: String) -> Self {
        Self { identity, browser, direct: true, delivery: Delivery::Cookie, enrolment_window: None }
    }

    /// Who the session is for.
    pub fn account(&self) -> &Account {
        &self.identity.account
    }

    /// Whether the session goes into a cookie or to page script.
    pub fn delivery(&self) -> Delivery {
        self.delivery
    }

    /// Whether the person authenticated on this very device. If not, the login may have been
    /// relayed, so its session should not be able to change how the account logs in.
    pub fn is_direct(&self) -> bool {
        self.direct
    }
}
