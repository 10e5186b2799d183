//! The table in docs/security.md, written a second time and with none of the server's code.

use std::sync::Arc;

use crate::harness::Key;

pub(super) const RECENT: u64 = 600;
pub(super) const PROVISIONAL_PERIOD: u64 = 3 * 24 * 3600;

#[derive(Clone)]
pub(super) enum Secret {
    Passkey(Arc<Key>),
    Password(String),
    /// The id of a [`Token`](super::devices::Token).
    Token(String),
}

/// Times are seconds since the run began. A credential is identified by its index in the list.
#[derive(Clone)]
pub(super) struct Credential {
    pub(super) secret: Secret,
    pub(super) added_by: Option<usize>,
    pub(super) provisional_until: u64,
    pub(super) is_active: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    SameDevice,
    CrossDevice,
    Login,
    Link,
    App,
}

#[derive(Clone, Debug)]
pub(super) struct Access {
    pub(super) kind: Kind,
    /// A cookie, an approve token, an enrolment link's secret or a pairing token.
    pub(super) token: String,
    pub(super) finalize_token: String,
    pub(super) credential: Option<usize>,
    pub(super) app: Option<String>,
    pub(super) at: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Event {
    Remove,
    SetPassword,
    Reset,
    Confirm,
    LogOut,
    EndSession,
    EndOthers,
    RemoveApp,
    RequirePairing,
    EnrolAndRequire,
    Recover,
    ServiceEnds,
    Disable,
    /// Enables an account that release 0.1.0 disabled. That release left its apps enrolled.
    Enable,
    Delete,
}

/// An event, the session that asks for it, and the credential or access that it targets.
#[derive(Debug)]
pub(super) struct Move {
    pub(super) event: Event,
    pub(super) actor: Access,
    pub(super) credential: usize,
    pub(super) target: Access,
}

#[derive(Default)]
pub(super) struct Model {
    pub(super) now: u64,
    pub(super) credentials: Vec<Credential>,
    pub(super) access: Vec<Access>,
}

impl Model {
    pub(super) fn active_credentials(&self) -> Vec<usize> {
        (0..self.credentials.len()).filter(|&index| self.credentials[index].is_active).collect()
    }

    pub(super) fn password(&self) -> Option<usize> {
        let is_password =
            |index: &usize| matches!(self.credentials[*index].secret, Secret::Password(_));
        self.active_credentials().into_iter().find(is_password)
    }

    pub(super) fn is_provisional(&self, credential: usize) -> bool {
        self.now < self.credentials[credential].provisional_until
    }

    fn is_provisional_session(&self, session: &Access) -> bool {
        session.credential.is_some_and(|credential| self.is_provisional(credential))
    }

    fn rank(&self, access: &Access) -> u8 {
        let recent = access.kind == Kind::SameDevice && self.now < access.at + RECENT;
        u8::from(recent) + u8::from(recent && !self.is_provisional_session(access))
    }

    fn derives_from(&self, credential: usize, from: usize) -> bool {
        let parent =
            self.credentials[credential].added_by.filter(|_| self.is_provisional(credential));
        credential == from || parent.is_some_and(|parent| self.derives_from(parent, from))
    }

    pub(super) fn allows(&self, step: &Move) -> bool {
        let rank = self.rank(&step.actor);
        let may_change = |credential| {
            rank == 2
                || (rank == 1 && self.derives_from(credential, step.actor.credential.unwrap()))
        };
        match step.event {
            Event::Remove => may_change(step.credential),
            Event::SetPassword => self.password().map_or(rank > 0, may_change),
            Event::Confirm | Event::RemoveApp | Event::RequirePairing => rank == 2,
            Event::EnrolAndRequire => !self.is_provisional(step.credential),
            Event::EndSession => rank >= self.rank(&step.target),
            _ => true,
        }
    }

    pub(super) fn credentials_ended_by(&self, step: &Move) -> Vec<usize> {
        let ends = |credential: &usize| match step.event {
            Event::Remove | Event::Reset => self.derives_from(*credential, step.credential),
            Event::SetPassword => {
                self.password().is_some_and(|old| self.derives_from(*credential, old))
            }
            event => event == Event::Delete,
        };
        self.active_credentials().into_iter().filter(ends).collect()
    }

    pub(super) fn ends(&self, step: &Move, access: &Access) -> bool {
        let Move { event, actor, target, .. } = step;
        let gone = self.credentials_ended_by(step);
        let by_gone = |access: &Access| {
            access.credential.is_some_and(|credential| gone.contains(&credential))
        };
        let app = self.access.iter().find(|app| Some(&app.token) == access.app.as_ref());
        let from_ended = by_gone(access) || app.is_some_and(by_gone);
        let may_end_link =
            self.rank(actor) == 2 || (!self.is_provisional_session(actor) && access.at < actor.at);
        match (event, access.kind) {
            (Event::ServiceEnds | Event::Disable | Event::Enable | Event::Delete, _) => true,
            (Event::Confirm, _) => false,
            (Event::EndSession, _) => access.token == target.token,
            (Event::LogOut, _) => access.token == actor.token,
            (_, Kind::Login) => true,
            (Event::Recover, kind) => kind == Kind::Link,
            (Event::Remove | Event::Reset | Event::SetPassword | Event::EndOthers, Kind::Link) => {
                may_end_link
            }
            (Event::Remove | Event::Reset | Event::SetPassword, _) => from_ended,
            (Event::EndOthers, kind) => {
                kind != Kind::App
                    && access.token != actor.token
                    && self.rank(actor) >= self.rank(access)
            }
            (Event::RemoveApp, _) => access.app.as_ref() == Some(&target.token),
            (Event::RequirePairing | Event::EnrolAndRequire, _) => false,
        }
    }
}
