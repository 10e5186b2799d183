//! The table in docs/security.md, written a second time and with none of the server's code.

use std::sync::Arc;

use crate::harness::Key;

pub(super) const RECENT: u64 = 600;
pub(super) const PROBATION: u64 = 3 * 24 * 3600;

#[derive(Clone)]
pub(super) enum Secret {
    Passkey(Arc<Key>),
    Password(String),
    /// The id of a [`Token`](super::devices::Token).
    Token(String),
}

/// Times are seconds since the run began. A credential is known by its place in the list.
#[derive(Clone)]
pub(super) struct Credential {
    pub(super) secret: Secret,
    pub(super) added_by: Option<usize>,
    pub(super) probation_until: u64,
    pub(super) stands: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Direct,
    Relayed,
    Login,
    Link,
    App,
}

#[derive(Clone, Debug)]
pub(super) struct Grant {
    pub(super) kind: Kind,
    /// A cookie, approve token, code or pairing token.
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
    /// Of an account that the first release disabled, which left its apps enrolled.
    Enable,
    Delete,
}

/// An event, the session that asks for it, and what it is aimed at where it needs that.
#[derive(Debug)]
pub(super) struct Move {
    pub(super) event: Event,
    pub(super) actor: Grant,
    pub(super) credential: usize,
    pub(super) target: Grant,
}

#[derive(Default)]
pub(super) struct Model {
    pub(super) now: u64,
    pub(super) credentials: Vec<Credential>,
    pub(super) grants: Vec<Grant>,
}

impl Model {
    pub(super) fn standing(&self) -> Vec<usize> {
        (0..self.credentials.len()).filter(|&it| self.credentials[it].stands).collect()
    }

    pub(super) fn password(&self) -> Option<usize> {
        let is_password = |it: &usize| matches!(self.credentials[*it].secret, Secret::Password(_));
        self.standing().into_iter().find(is_password)
    }

    pub(super) fn on_probation(&self, credential: usize) -> bool {
        self.now < self.credentials[credential].probation_until
    }

    fn is_newcomer(&self, session: &Grant) -> bool {
        session.credential.is_some_and(|it| self.on_probation(it))
    }

    fn rank(&self, grant: &Grant) -> u8 {
        let recent = grant.kind == Kind::Direct && self.now < grant.at + RECENT;
        u8::from(recent) + u8::from(recent && !self.is_newcomer(grant))
    }

    fn descends(&self, credential: usize, from: usize) -> bool {
        let parent =
            self.credentials[credential].added_by.filter(|_| self.on_probation(credential));
        credential == from || parent.is_some_and(|it| self.descends(it, from))
    }

    pub(super) fn allows(&self, step: &Move) -> bool {
        let rank = self.rank(&step.actor);
        let may_change =
            |it| rank == 2 || (rank == 1 && self.descends(it, step.actor.credential.unwrap()));
        match step.event {
            Event::Remove => may_change(step.credential),
            Event::SetPassword => self.password().map_or(rank > 0, may_change),
            Event::Confirm | Event::RemoveApp | Event::RequirePairing => rank == 2,
            Event::EnrolAndRequire => !self.on_probation(step.credential),
            Event::EndSession => rank >= self.rank(&step.target),
            _ => true,
        }
    }

    pub(super) fn credentials_ended_by(&self, step: &Move) -> Vec<usize> {
        let ends = |it: &usize| match step.event {
            Event::Remove | Event::Reset => self.descends(*it, step.credential),
            Event::SetPassword => self.password().is_some_and(|old| self.descends(*it, old)),
            event => event == Event::Delete,
        };
        self.standing().into_iter().filter(ends).collect()
    }

    pub(super) fn ends(&self, step: &Move, grant: &Grant) -> bool {
        let Move { event, actor, target, .. } = step;
        let gone = self.credentials_ended_by(step);
        let by_gone = |it: &Grant| it.credential.is_some_and(|it| gone.contains(&it));
        let app = self.grants.iter().find(|it| Some(&it.token) == grant.app.as_ref());
        let from_ended = by_gone(grant) || app.is_some_and(by_gone);
        let may_end_link =
            self.rank(actor) == 2 || (!self.is_newcomer(actor) && grant.at < actor.at);
        match (event, grant.kind) {
            (Event::ServiceEnds | Event::Disable | Event::Enable | Event::Delete, _) => true,
            (Event::Confirm, _) => false,
            (Event::EndSession, _) => grant.token == target.token,
            (Event::LogOut, _) => grant.token == actor.token,
            (_, Kind::Login) => true,
            (Event::Recover, kind) => kind == Kind::Link,
            (Event::Remove | Event::Reset | Event::SetPassword | Event::EndOthers, Kind::Link) => {
                may_end_link
            }
            (Event::Remove | Event::Reset | Event::SetPassword, _) => from_ended,
            (Event::EndOthers, kind) => {
                kind != Kind::App
                    && grant.token != actor.token
                    && self.rank(actor) >= self.rank(grant)
            }
            (Event::RemoveApp, _) => grant.app.as_ref() == Some(&target.token),
            (Event::RequirePairing | Event::EnrolAndRequire, _) => false,
        }
    }
}
