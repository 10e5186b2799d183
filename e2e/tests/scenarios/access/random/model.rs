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
    Borrowed,
    LastingGrant,
    Confirmation,
    Login,
    Link,
    App,
}

#[derive(Clone, Debug)]
pub(super) struct Access {
    pub(super) kind: Kind,
    /// A cookie, an access token, a confirmation's id, an approve token, an enrolment link's secret
    /// or a pairing token.
    pub(super) token: String,
    pub(super) finalize_token: String,
    pub(super) remote_logout_token: String,
    /// The session that gave a lasting grant, or asked for a confirmation.
    pub(super) session: Option<Box<Self>>,
    pub(super) credential: Option<usize>,
    pub(super) app: Option<String>,
    pub(super) at: u64,
}

impl Access {
    pub(super) fn new(kind: Kind, token: String, at: u64) -> Self {
        let [finalize_token, remote_logout_token] = Default::default();
        Self {
            kind,
            token,
            finalize_token,
            remote_logout_token,
            session: None,
            credential: None,
            app: None,
            at,
        }
    }

    /// Returns access of this kind that this session has made.
    pub(super) fn makes(&self, kind: Kind, token: String, at: u64) -> Self {
        Self { kind, token, at, session: Some(self.clone().into()), ..self.clone() }
    }

    fn is_from(&self, session: &Self) -> bool {
        self.session.as_deref().unwrap_or(self).token == session.token
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Event {
    Remove,
    SetPassword,
    Reset,
    Confirm,
    LogOut,
    RemoteLogOut,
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

impl Event {
    fn is_asked_by_the_actor(self) -> bool {
        !matches!(self, Self::Reset | Self::EnrolAndRequire | Self::Recover)
    }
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
        let access = access.session.as_deref().unwrap_or(access);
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
            (Event::EndSession | Event::RemoteLogOut, _) => access.is_from(target),
            (Event::LogOut, kind) => kind != Kind::LastingGrant && access.is_from(actor),
            // The caller keeps its own confirmations, unless the event ends the caller's session.
            (_, Kind::Confirmation) if access.is_from(actor) && event.is_asked_by_the_actor() => {
                self.ends(step, actor)
            }
            (_, Kind::Login | Kind::Confirmation) => true,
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
