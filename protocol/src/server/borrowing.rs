//! Whether a login's session is borrowed, and for which application (`docs/protocol.md`, "Borrowed
//! sessions").

use serde::{Deserialize, Serialize};

use super::{Claim, Login, Rules, State};
use crate::{ErrorCode, Refusal, borrowed::Application, message::ApproveRequest};

/// The terms of a borrowed session. Servers store the serde form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Borrowing {
    /// The only application that accepts the session. Without an application, the session is good on
    /// the login's own origin alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<Application>,
}

impl Login {
    /// Records the application that the claim's sealed request names. Call this after the first
    /// claim, and save both in one write, so that the app never sees the claim without it.
    pub fn set_application(&mut self, application: Option<Application>) {
        if let State::Claimed(claim) = &mut self.state {
            claim.application = application;
        }
    }

    /// The terms of the session, if the login is approved and the session is borrowed.
    pub fn borrowing(&self) -> Option<&Borrowing> {
        let State::Approved { borrowing, .. } = &self.state else { return None };
        borrowing.as_ref()
    }

    /// The application that the app must show before it approves.
    pub(super) fn unapproved_application(&self) -> Option<&Application> {
        let State::Claimed(claim) = &self.state else { return None };
        claim.application.as_ref()
    }

    /// Whether the session is borrowed, or will be whatever the app says.
    pub(super) fn is_borrowed(&self, rules: &Rules) -> bool {
        match &self.state {
            State::Claimed(claim) => claim.is_always_borrowed(rules),
            _ => self.borrowing().is_some(),
        }
    }
}

impl Claim {
    /// Returns the terms on which `approval` lends the session, or `None` for an ordinary session.
    pub(super) fn borrowing(
        &self,
        approval: &ApproveRequest,
        rules: &Rules,
    ) -> Result<Option<Borrowing>, Refusal> {
        let application = match (&approval.application, &self.application) {
            _ if !approval.borrowed && !self.is_always_borrowed(rules) => return Ok(None),
            // The app may not know of applications, and would then never get past the operator's
            // setting. Its approval would otherwise have been good for every application.
            (_, claimed) if !approval.borrowed => claimed.clone(),
            (None, _) => None,
            (Some(id), Some(claimed)) if *id == claimed.id => Some(claimed.clone()),
            (Some(_), _) => {
                let description = "The browser is logging in to another application.";
                return Err(Refusal::new(ErrorCode::InvalidRequest, description));
            }
        };
        Ok(Some(Borrowing { application }))
    }

    fn is_always_borrowed(&self, rules: &Rules) -> bool {
        rules.always_borrowed
            || self.application.as_ref().is_some_and(|application| application.always_borrowed)
    }
}
