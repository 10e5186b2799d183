//! An authenticated login, from which a session is made. For OAuth grants, see `ClientGrant`.

use std::time::Duration;

use crosslogin_protocol::{
    guard::Trust,
    message::{Account, Delivery},
    server::{Approved, Borrowing},
};
use serde::{Deserialize, Serialize};

use super::{Acr, Identity};

/// A login that has succeeded, and is owed one session. It is unrelated to an OAuth grant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grant {
    pub(crate) identity: Identity,
    /// A description of the browser, for the account page.
    pub(crate) browser: String,
    /// Whether this is a same-device login.
    pub(crate) direct: bool,
    delivery: Delivery,
    /// How relay protection classified the browser of a cross-device login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) trust: Option<Trust>,
    /// Whether the browser of a cross-device login was enrolled, before or by this login.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_enrolled: bool,
    /// Whether this login made its browser an enrolled browser.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) enrols_browser: bool,
    /// The terms of a borrowed session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) borrowing: Option<Borrowing>,
    /// For a session that is borrowed for an application: when the same browser logged in to the
    /// public origin, whose access goes on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) public_origin_since: Option<crosslogin_protocol::Timestamp>,
    /// How long the session may add a passkey, if the person chose "This is my computer".
    #[serde(skip)]
    pub(crate) enrolment_window: Option<Duration>,
}

impl Grant {
    /// Returns the result of a cross-device login that the person has approved.
    pub(crate) fn approved(approved: &Approved) -> Result<Self, serde_json::Error> {
        Ok(Self {
            identity: Identity::deserialize(&approved.app().context)?,
            browser: approved.browser().to_owned(),
            direct: false,
            delivery: approved.delivery(),
            trust: approved.trust(),
            is_enrolled: approved.is_enrolled(),
            enrols_browser: approved.enrols_browser(),
            borrowing: approved.borrowing().cloned(),
            public_origin_since: None,
            enrolment_window: approved.enrolment_window(),
        })
    }

    /// Returns the result of a same-device login.
    pub(crate) fn direct(identity: Identity, browser: String) -> Self {
        Self {
            identity,
            browser,
            direct: true,
            delivery: Delivery::Cookie,
            trust: None,
            is_enrolled: false,
            enrols_browser: false,
            borrowing: None,
            public_origin_since: None,
            enrolment_window: None,
        }
    }

    /// Returns the account that the session is for.
    pub fn account(&self) -> &Account {
        &self.identity.account
    }

    /// Returns whether the session is delivered as a cookie, or as a bearer token to page script.
    pub fn delivery(&self) -> Delivery {
        self.delivery
    }

    /// Returns whether this is a same-device login. A cross-device login may have come through a
    /// phishing relay, so its session should not be able to change the account's credentials.
    pub fn is_direct(&self) -> bool {
        self.direct
    }

    /// Returns whether the browser is not the person's own. The session's cookie then ends with the
    /// browser, and a [`SessionIssuer`](crate::SessionIssuer) should give the session a short life.
    pub fn is_borrowed(&self) -> bool {
        self.borrowing.is_some()
    }

    /// Returns how the browser was let in.
    pub fn acr(&self) -> Acr {
        let own = match self.trust {
            _ if self.direct => Acr::SameDevice,
            _ if self.is_enrolled => Acr::Enrolled,
            Some(Trust::Paired) => Acr::Paired,
            Some(Trust::Known) => Acr::Remembered,
            Some(Trust::Opened) => Acr::VerificationUrl,
            Some(Trust::Near) => Acr::SameNetwork,
            _ => Acr::Unchecked,
        };
        own.weaker(self.identity.provisional_acr.unwrap_or(own))
    }
}
