//! Counts how far cross-device logins get, and why they end (`docs/operations.md`, "Health,
//! metrics and logs").

use crosslogin_protocol::{ErrorCode, server::Login};

/// Where a login waits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LoginStep {
    Authenticated,
    /// The phone shows the verification URL, or offers to join the browser's network.
    Verification,
    Digits,
    Approved,
    Finalized,
}

/// A login's step before and after one write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoginProgress {
    /// `None` for a new record, and for a login that had failed.
    before: Option<LoginStep>,
    /// `None` if the login has failed.
    after: Option<LoginStep>,
    is_new: bool,
}

impl LoginStep {
    /// Returns `None` for a login that has failed.
    pub(crate) fn of(login: &Login) -> Option<Self> {
        Some(match login {
            _ if login.end_reason().is_some() => return None,
            _ if login.is_finalized() => Self::Finalized,
            _ if login.is_approved() => Self::Approved,
            _ if login.awaits_verification() => Self::Verification,
            _ if login.finalize_hash().is_some() => Self::Digits,
            _ => Self::Authenticated,
        })
    }

    pub(super) fn count_ending(self, reason: ErrorCode) {
        let labels = [("step", self.label()), ("reason", reason.as_str())];
        metrics::counter!("crosslogin_logins_ended_total", &labels).increment(1);
    }

    fn count(self) {
        metrics::counter!("crosslogin_login_steps_total", "step" => self.label()).increment(1);
    }

    fn label(self) -> &'static str {
        match self {
            Self::Authenticated => "authenticated",
            Self::Verification => "verification",
            Self::Digits => "digits",
            Self::Approved => "approved",
            Self::Finalized => "finalized",
        }
    }
}

impl LoginProgress {
    pub(crate) fn between(before: Option<&Login>, after: &Login) -> Self {
        let is_new = before.is_none();
        Self { before: before.and_then(LoginStep::of), after: LoginStep::of(after), is_new }
    }

    pub(super) fn count(self, failure: Option<ErrorCode>) {
        let before = self.before.or(self.is_new.then_some(LoginStep::Authenticated));
        if self.is_new {
            LoginStep::Authenticated.count();
        }
        match (before, self.after, failure) {
            (Some(before), _, Some(reason)) => before.count_ending(reason),
            (_, Some(after), _) if before != Some(after) => after.count(),
            _ => {}
        }
    }
}
