//! Storage and routing around the real rules, for two logins: the person's and a relay's.

use std::convert::Infallible;

use crosslogin_protocol::{
    ErrorCode, Refusal, SessionId, Timestamp,
    message::{Account, Authenticated, FinalizeReply},
    pairing::Proof,
    server::{self, Arrival, Device, Finalization, Login, Rules},
};
use rand::{TryCryptoRng, TryRng};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub(crate) const OWN: usize = 0;
pub(crate) const RELAYED: usize = 1;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Server {
    records: [Option<Login>; 2],
    pub(crate) wrong_digits: [u8; 2],
    pub(crate) sessions: [u8; 2],
    was_contested: [bool; 2],
}

/// Where and when a request arrives.
#[derive(Clone, Copy)]
pub(crate) struct At {
    pub(crate) login: usize,
    pub(crate) rules: Rules,
    pub(crate) now: Timestamp,
}

impl Server {
    /// `serial` tells this approve token from the others.
    pub(crate) fn authenticate(
        &mut self,
        at: At,
        id: SessionId,
        name: &str,
        proof: Option<Proof>,
        serial: u8,
    ) -> Result<Authenticated, Refusal> {
        let mut app = Arrival::new(Account { id: name.into(), name: name.into() });
        app.proof = proof;
        let outcome = server::authenticate(
            &mut self.records[at.login],
            id,
            &app,
            &at.rules,
            at.now,
            &mut Fixed(serial),
        );
        self.observe();
        outcome
    }

    pub(crate) fn serve(&mut self, at: At, path: &str, body: &Value) -> Result<Value, Refusal> {
        let outcome = self.route(at, path, body);
        self.observe();
        outcome
    }

    fn route(
        &mut self,
        At { login: index, rules, now }: At,
        path: &str,
        body: &Value,
    ) -> Result<Value, Refusal> {
        let record = &mut self.records[index];
        if path == "/claim" {
            let browser = Device { description: String::new(), network: None };
            return Ok(json!(server::claim(
                record,
                &read(body),
                || browser,
                &rules,
                now,
                &mut Fixed(0)
            )?));
        }
        let login = record.as_mut().ok_or(ErrorCode::Expired)?;
        if path == "/approve" {
            let open = login.state_name() == "claimed";
            let outcome = login.approve(&read(body), &rules, now);
            let wrong = matches!(&outcome, Err(it) if [ErrorCode::WrongDigits, ErrorCode::Locked].contains(&it.error));
            self.wrong_digits[index] += u8::from(open && wrong);
            return Ok(json!(outcome?));
        }
        match login.finalize(&read(body), &rules, now)? {
            Finalization::Pending => return Ok(json!({"status": "pending"})),
            Finalization::First(approved) => {
                login.issued(&approved);
                self.sessions[index] += 1;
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

    fn observe(&mut self) {
        for index in [OWN, RELAYED] {
            self.was_contested[index] |= self.state(index) == "contested";
        }
    }

    pub(crate) fn state(&self, login: usize) -> &'static str {
        self.records[login].as_ref().map_or("none", Login::state_name)
    }

    pub(crate) fn deadline(&self, login: usize) -> Option<Timestamp> {
        self.records[login].as_ref().map(Login::deadline)
    }

    pub(crate) fn contested_holds(&self) -> bool {
        [OWN, RELAYED].iter().all(|&it| !self.was_contested[it] || self.state(it) == "contested")
    }

    pub(crate) fn relay_got_session(&self) -> bool {
        self.sessions[RELAYED] > 0
    }
}

pub(crate) fn read<T: DeserializeOwned>(json: &Value) -> T {
    T::deserialize(json).unwrap()
}

/// Makes the digits `00`, and every token one repeated byte. Nobody in the model exploits that,
/// except by the explicit lucky guess.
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
