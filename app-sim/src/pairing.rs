//! Pairing, as in an app's settings. A login link can never start a pairing (`docs/protocol.md`,
//! "Pairing").

use std::time::{Duration, SystemTime};

use crosslogin_protocol::{
    Link,
    pairing::{self, Pairing, Proof},
};

use crate::{Error, Phone};

/// How long [`Phone::allow_borrowed_computer`] lasts, if no login uses it first.
const BORROWED_COMPUTER_WINDOW: Duration = Duration::from_secs(600);

impl Phone {
    /// Stores a pairing. From now on, a login link for a site that the pairing covers is refused
    /// unless it has a paired browser's proof.
    pub fn pair(&self, pairing: Pairing) -> Result<(), Error> {
        Ok(self.vault.change(|vault| {
            vault.pairings.retain(|stored| *stored != pairing);
            vault.pairings.push(pairing);
        })?)
    }

    /// Returns the pairings, oldest first.
    pub fn pairings(&self) -> Result<Vec<Pairing>, Error> {
        Ok(self.vault.read()?.pairings)
    }

    /// Removes the pairing with this id, and returns whether it existed.
    pub fn unpair(&self, id: &str) -> Result<bool, Error> {
        Ok(self.vault.change(|vault| {
            let found = vault.pairings.extract_if(.., |pairing| pairing.id() == id).count() > 0;
            // Without pairings the app checks no login link, so it must stop presenting itself as
            // an enrolled app.
            if found && vault.pairings.is_empty() {
                vault.accounts.iter_mut().for_each(|account| account.pairing_token = None);
            }
            found
        })?)
    }

    /// Lets one login in the next ten minutes come from a browser that is not paired.
    pub fn allow_borrowed_computer(&self) -> Result<(), Error> {
        Ok(self.vault.change(|vault| {
            vault.borrowing_until = unix_time() + BORROWED_COMPUTER_WINDOW.as_secs()
        })?)
    }

    /// Checks the link's pairing proof, or else uses up the exception for a borrowed computer.
    pub(crate) fn check_link(&self, link: &Link) -> Result<CheckedLink, Error> {
        match pairing::check_browser(&self.vault.read()?.pairings, link) {
            Ok(app_proof) => {
                Ok(CheckedLink { app_proof, sends_pairing_token: app_proof.is_some() })
            }
            Err(refusal) => {
                let until = self.vault.change(|vault| {
                    let own = vault
                        .borrowed
                        .filter(|(id, until)| *id == link.session_id && unix_time() < *until);
                    let until = own.map_or_else(
                        || std::mem::take(&mut vault.borrowing_until),
                        |(_, until)| until,
                    );
                    if until > 0 {
                        vault.borrowed = Some((link.session_id, until));
                    }
                    until
                })?;
                if unix_time() < until {
                    Ok(CheckedLink { app_proof: None, sends_pairing_token: true })
                } else {
                    Err(refusal.into())
                }
            }
        }
    }
}

/// The result for a login link that the app may answer.
#[derive(Clone, Copy)]
pub(crate) struct CheckedLink {
    pub(crate) app_proof: Option<Proof>,
    /// True only if the link has a valid pairing proof, or the person allowed a borrowed computer
    /// (`docs/protocol.md`, "Requiring pairing").
    pub(crate) sends_pairing_token: bool,
}

#[expect(
    clippy::disallowed_methods,
    reason = "it must hold from one run of the program to the next"
)]
fn unix_time() -> u64 {
    SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs()
}
