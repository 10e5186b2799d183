//! Storage and routing around the real rules, for two logins: the person's and a relay's.

use std::convert::Infallible;

use crosslogin_protocol::{
    AddressCode, ErrorCode, Refusal, SameOriginPath, SessionId, Timestamp, TokenHash,
    message::{Account, ApproveRequest, Authenticated, ClaimRequest, FinalizeReply},
    pairing::Proof,
    server::{self, Arrival, Device, Finalization, Login, Network, Visitor},
};
use rand::{TryCryptoRng, TryRng};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::setup::{Defence, Place, Setup};

pub(crate) const OWN: usize = 0;
pub(crate) const RELAYED: usize = 1;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Server {
    records: [Option<Login>; 2],
    pub(crate) wrong_digits: [u8; 2],
    pub(crate) sessions: [u8; 2],
    /// Whether a session is not borrowed, or may add a passkey or have its browser remembered.
    pub(crate) gave_lasting_access: bool,
    /// Whether a session has no remote logout token.
    pub(crate) gave_session_out_of_reach: bool,
    /// The confirmation that the relay's claim is for. `None` is a session.
    relay_asked_for: Option<String>,
    /// Whether the relay got what it asked for, though the app showed something else.
    pub(crate) gave_what_was_not_shown: bool,
    was_contested: [bool; 2],
    /// For each login, whose browser got the binding cookie, and the cookie's hash.
    binding_cookies: [Option<(Caller, TokenHash)>; 2],
    used_url: Option<String>,
    openers_token: Option<Value>,
    /// The network that the person's phone has joined, if it has left the home's.
    pub(crate) phone_at: Option<Place>,
    /// The phone's latest IPv4 token, with the index of its login.
    pub(crate) ipv4_token: Option<(usize, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Caller {
    Person,
    Attacker,
}

/// Where and when a request arrives, and from whom.
#[derive(Clone, Copy)]
pub(crate) struct At<'a> {
    pub(crate) login: usize,
    pub(crate) setup: &'a Setup,
    pub(crate) now: Timestamp,
    pub(crate) caller: Caller,
}

impl At<'_> {
    pub(crate) fn shown_confirmation(&self) -> Option<String> {
        self.setup.scene.confirmation.filter(|_| self.login == RELAYED).map(String::from)
    }
}

impl Server {
    /// Authenticates an app. `serial` makes this approve token differ from the others.
    pub(crate) fn authenticate(
        &mut self,
        at: At<'_>,
        id: SessionId,
        name: &str,
        proof: Option<Proof>,
        serial: u8,
    ) -> Result<Authenticated, Refusal> {
        let mut app = Arrival::new(Account { id: name.into(), name: name.into() });
        app.proof = proof;
        app.confirmation = at.shown_confirmation();
        app.network = self.apps_network(at);
        let outcome = server::authenticate(
            &mut self.records[at.login],
            id,
            &app,
            &at.setup.rules,
            at.now,
            &mut Fixed(serial),
        );
        self.observe();
        outcome
    }

    pub(crate) fn serve(&mut self, at: At<'_>, path: &str, body: &Value) -> Result<Value, Refusal> {
        let outcome = self.route(at, path, body);
        self.observe();
        outcome
    }

    /// Sends the phone's IPv4 token from `place`.
    pub(crate) fn use_ipv4_token(
        &mut self,
        setup: &Setup,
        place: Place,
        now: Timestamp,
    ) -> Option<()> {
        let (login, token) = self.ipv4_token.as_ref()?;
        let login = self.records[*login].as_mut()?;
        login.use_ipv4_token(token, setup.ipv4_network(place), &setup.rules, now).ok()
    }

    fn apps_network(&self, At { setup, caller, .. }: At<'_>) -> Option<Network> {
        match caller {
            Caller::Person => setup.network(self.phone_at.unwrap_or(Place::Home), 0),
            Caller::Attacker => setup.network(setup.scene.attacker_at, 2),
        }
    }

    fn route(&mut self, at: At<'_>, path: &str, body: &Value) -> Result<Value, Refusal> {
        let index = at.login;
        let rules = at.setup.rules;
        let now = at.now;
        let visitor = self.visitor(at);
        let apps_network = self.apps_network(at);
        let record = &mut self.records[index];
        if path == "/claim" {
            let mut request: ClaimRequest = read(body);
            let asked_for = request.confirmation.clone();
            if at.setup.lacks(Defence::ConfirmationCheck) {
                request.confirmation = at.shown_confirmation();
            }
            let Visitor { device, recognition, .. } = visitor;
            let reply = server::claim_guarded(
                record,
                &request,
                || device,
                recognition,
                &rules,
                now,
                &mut Fixed(0),
            )?;
            if index == RELAYED && json!(reply)["status"] == "claimed" {
                self.relay_asked_for = asked_for;
            }
            let cookie = record.as_ref().and_then(|login| login.mark(&request.claim_token));
            self.binding_cookies[index] =
                cookie.map(|cookie| (at.caller, cookie.hash())).or(self.binding_cookies[index]);
            return Ok(json!(reply));
        }
        let login = record.as_mut().ok_or(ErrorCode::Expired)?;
        if let Some(code) = path.strip_prefix("/go/").and_then(AddressCode::typed) {
            let reply = login.open(code, &read(body), &visitor, &rules, now, &mut Fixed(0))?;
            self.used_url = Some(path.into());
            if at.setup.lacks(Defence::Eviction) {
                self.openers_token = json!(reply).get("finalize_token").cloned();
            }
            return Ok(json!(reply));
        }
        if path == "/approve" {
            let open = login.state_name() == "claimed";
            let request: ApproveRequest = read(body);
            login.locate_app(&request, apps_network, &rules, now);
            let outcome = login.approve_guarded(
                &request,
                |code| format!("/go/{code}").parse().unwrap(),
                &rules,
                now,
            );
            if let Some(token) = login.ipv4_token(&request.approve_token, apps_network) {
                self.ipv4_token = Some((index, token));
            }
            let wrong = matches!(&outcome, Err(refusal) if [ErrorCode::WrongDigits, ErrorCode::Locked].contains(&refusal.error));
            self.wrong_digits[index] += u8::from(open && wrong);
            return Ok(json!(outcome?));
        }
        let mut body = body.clone();
        body["finalize_token"] =
            self.openers_token.clone().unwrap_or(body["finalize_token"].take());
        match login.finalize(&read(&body), &rules, now)? {
            Finalization::Pending => return Ok(json!({"status": "pending"})),
            Finalization::First(approved) => {
                login.issued(&approved);
                self.sessions[index] += 1;
                if index == RELAYED {
                    self.gave_what_was_not_shown |= self.relay_asked_for != at.shown_confirmation();
                }
                let is_session = at.shown_confirmation().is_none();
                self.gave_lasting_access |= (is_session && approved.borrowing().is_none())
                    || approved.enrolment_window().is_some()
                    || approved.keys().browser_token().is_some();
                self.gave_session_out_of_reach |=
                    is_session && login.remote_logout_hash().is_none();
            }
            Finalization::Repeat(_) => {}
        }
        let account = login.account().clone();
        Ok(json!(FinalizeReply::Finalized {
            account,
            redirect: None,
            token: None,
            expires_in: None
        }))
    }

    /// Describes the caller's browser. The attacker's browser is enrolled for the attacker's
    /// account, unless the person's account remembers that browser.
    fn visitor(&self, At { login, setup, caller, .. }: At<'_>) -> Visitor {
        let scene = setup.scene;
        let (network, remembered_for, is_enrolled) = match caller {
            Caller::Person => (
                setup.network(scene.browser_at, 1),
                scene.remembered.then_some("ann"),
                scene.enrolled,
            ),
            Caller::Attacker if scene.attacker_is_remembered => {
                (setup.network(scene.attacker_at, 2), Some("ann"), false)
            }
            Caller::Attacker => (setup.network(scene.attacker_at, 2), Some("mallory"), true),
        };
        let mut visitor = Visitor::new(Device { description: String::new(), network });
        let cookies = self.binding_cookies.iter().flatten();
        visitor.marks = cookies
            .filter(|(holder, _)| *holder == caller || setup.lacks(Defence::BindingCookieCheck))
            .map(|(_, hash)| *hash)
            .collect();
        if let Some(login) = &self.records[login] {
            visitor.recognition =
                setup.recognition(remembered_for, is_enrolled, &login.account().id);
        }
        visitor
    }

    fn observe(&mut self) {
        for index in [OWN, RELAYED] {
            self.was_contested[index] |= self.state(index) == "contested";
        }
    }

    pub(crate) fn state(&self, login: usize) -> &'static str {
        self.records[login].as_ref().map_or("none", Login::state_name)
    }

    pub(crate) fn is_used(&self, verification_path: &SameOriginPath) -> bool {
        self.used_url.as_deref() == Some(verification_path.as_str())
    }

    pub(crate) fn deadline(&self, login: usize) -> Option<Timestamp> {
        self.records[login].as_ref().map(Login::deadline)
    }

    pub(crate) fn contested_holds(&self) -> bool {
        [OWN, RELAYED]
            .iter()
            .all(|&login| !self.was_contested[login] || self.state(login) == "contested")
    }

    pub(crate) fn relay_got_session(&self) -> bool {
        self.sessions[RELAYED] > 0
    }
}

pub(crate) fn read<T: DeserializeOwned>(json: &Value) -> T {
    T::deserialize(json).unwrap()
}

/// A fixed generator. The digits are `00`, or `01` for a replacing browser, and every token is one
/// repeated byte. No party in the model exploits that, except by the explicit lucky guess.
pub(crate) struct Fixed(pub(crate) u8);

impl TryRng for Fixed {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(0)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(0)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill(self.0);
        Ok(())
    }
}

impl TryCryptoRng for Fixed {}
