//! The accounts that the server stores: sign-up, adding credentials, and the account page.

mod admission;
mod applicant;
pub(crate) mod confirmation;
mod email;
pub(crate) mod link;
pub(crate) mod manage;
mod overview;

use std::sync::Arc;

use crosslogin_protocol::TokenHash;

pub use self::applicant::Applicant;
#[cfg(feature = "joint-credential")]
pub(crate) use self::applicant::JOINT;
pub(crate) use self::{
    admission::{Submission, ensure_ids_are_new},
    applicant::{PASSKEY, SignupRequest, needs_joint},
    overview::Overview,
};
use crate::{
    http::Limits,
    sessions::{Sessions, pairing::Enrolments},
    settings::Settings,
    store::Store,
    system::{System, queues::Queues},
};

pub(crate) struct Accounts {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) enrolments: Arc<Enrolments>,
    pub(crate) limits: Arc<Limits>,
    /// Queues each session's actions, so that at most one waits for the account's lock. A stolen
    /// session then cannot crowd out the account holder's actions.
    pub(crate) by_session: Queues<TokenHash>,
}
