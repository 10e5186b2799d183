//! Enrolled browsers, and the mode that admits no other unpaired browser (`docs/protocol.md`, "Known
//! browsers only", G9).

use rand_core::CryptoRng;

use super::{Arrival, Guard, Login, Rules, State, start_at_address};
use crate::{AddressCode, ErrorCode, Refusal, Timestamp, guard::Trust, message::Authenticated};

/// Starts a login as [`start_at_address`] does. The browser that finishes this login becomes an
/// enrolled browser, so a server must never start this login in answer to a scan.
pub fn start_browser_enrolment(
    app: &Arrival,
    rules: &Rules,
    now: Timestamp,
    rng: &mut impl CryptoRng,
) -> (Login, Authenticated, AddressCode) {
    let (login, authenticated, code) = start_at_address(app, rules, now, rng);
    (Login { enrols_browser: true, ..login }, authenticated, code)
}

impl Login {
    /// Ends the login as `browser_not_enrolled`, if the browser that has claimed is neither paired
    /// nor enrolled, and either the service takes known browsers only or `is_required_for_login`.
    pub(super) fn require_enrolled_browser(
        &mut self,
        is_required_for_login: bool,
        rules: &Rules,
    ) -> Result<(), Refusal> {
        let is_required =
            rules.known_browsers_only || (is_required_for_login && rules.guard != Guard::Off);
        match &self.state {
            State::Claimed(claim)
                if is_required
                    && !(self.enrols_browser
                        || claim.enrolled
                        || claim.trust == Some(Trust::Paired)) =>
            {
                self.state = State::Ended(ErrorCode::BrowserNotEnrolled);
                Err(ErrorCode::BrowserNotEnrolled.into())
            }
            _ => Ok(()),
        }
    }
}
