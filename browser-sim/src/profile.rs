//! What a browser keeps between logins: its pairings.

use std::path::PathBuf;

use crosslogin_protocol::{Origin, pairing::Pairing};
use crosslogin_sim_kit::{Contents, FileError, PrivateFile};
use serde::{Deserialize, Serialize};

/// A folder with `profile.json` in it.
pub struct Profile(PrivateFile<Stored>);

#[derive(Default, Serialize, Deserialize)]
struct Stored {
    pairings: Vec<Pairing>,
}

impl Contents for Stored {
    const NAME: &str = "profile";
    const VERSION: u64 = 1;
}

impl Profile {
    /// The folder is made when it is first needed.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self(PrivateFile::new(folder.into()))
    }

    /// Oldest first.
    pub fn pairings(&self) -> Result<Vec<Pairing>, FileError> {
        Ok(self.0.read()?.pairings)
    }

    /// Makes and keeps a pairing: with an app, or with the phone page of one `site`.
    pub fn pair(&self, site: Option<&Origin>) -> Result<Pairing, FileError> {
        let whole = Pairing::random(&mut crosslogin_sim_kit::rng());
        let pairing = site.and_then(|site| whole.for_site(site)).unwrap_or(whole);
        self.0.change(|stored| stored.pairings.push(pairing.clone()))?;
        Ok(pairing)
    }

    /// Says whether there was a pairing with this id.
    pub fn unpair(&self, id: &str) -> Result<bool, FileError> {
        self.0.change(|stored| stored.pairings.extract_if(.., |it| it.id() == id).count() > 0)
    }
}
