//! The file in which the app keeps its private keys.

use std::{
    fs::{self, DirBuilder, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use crosslogin_protocol::Origin;
use passkey_types::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::Value;

const FORMAT_VERSION: u64 = 1;

/// Why a vault cannot be used. A vault that cannot be read is never written.
#[derive(Debug, thiserror::Error)]
#[error("The vault {} {problem}. It was left as it is.", path.display())]
pub struct VaultError {
    path: PathBuf,
    problem: String,
}

/// A folder with `vault.json` in it. The keys are not encrypted: file modes alone guard them.
#[derive(Clone)]
pub(crate) struct Vault {
    folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u64,
    passkeys: Vec<StoredPasskey>,
}

/// Byte strings are stored as base64url.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct StoredPasskey {
    pub(crate) origin: Origin,
    pub(crate) rp_id: String,
    pub(crate) name: String,
    pub(crate) credential_id: Bytes,
    pub(crate) user_handle: Bytes,
    /// A COSE key.
    pub(crate) private_key: Bytes,
}

impl Vault {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Oldest first.
    pub(crate) fn passkeys(&self) -> Result<Vec<StoredPasskey>, VaultError> {
        Ok(self.read()?.passkeys)
    }

    pub(crate) fn add(&self, passkey: StoredPasskey) -> Result<(), VaultError> {
        self.change(|contents| contents.passkeys.push(passkey))
    }

    pub(crate) fn remove(&self, passkey: &StoredPasskey) -> Result<(), VaultError> {
        let id = &passkey.credential_id;
        self.change(|contents| contents.passkeys.retain(|it| it.credential_id != *id))
    }

    fn read(&self) -> Result<Contents, VaultError> {
        let bytes = match fs::read(self.file()) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(Contents { version: FORMAT_VERSION, passkeys: Vec::new() });
            }
            Err(error) => return Err(self.error(format!("cannot be read: {error}"))),
        };
        // An editor may have added a byte-order mark.
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
        let damaged = |error| self.error(format!("is damaged: {error}"));
        let json: Value = serde_json::from_slice(bytes).map_err(damaged)?;
        match json["version"].as_u64() {
            Some(FORMAT_VERSION) => serde_json::from_slice(bytes).map_err(damaged),
            Some(version) => Err(self.error(format!(
                "has format version {version}, and this app-sim reads version {FORMAT_VERSION}"
            ))),
            None => Err(self.error("is damaged: it has no format version".into())),
        }
    }

    /// Under a lock, so that two programs that sign up at once both keep their key.
    fn change(&self, edit: impl FnOnce(&mut Contents)) -> Result<(), VaultError> {
        let unwritable = |error| self.error(format!("cannot be written: {error}"));
        let _lock = lock(&self.folder).map_err(unwritable)?;
        let mut contents = self.read()?;
        edit(&mut contents);
        self.replace(&contents).map_err(unwritable)
    }

    /// A crash leaves the old file or the new one, never a part.
    fn replace(&self, contents: &Contents) -> io::Result<()> {
        // Made readable by its owner alone.
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(&serde_json::to_vec_pretty(contents)?)?;
        file.as_file().sync_all()?;
        file.persist(self.file())?;
        #[cfg(unix)]
        File::open(&self.folder)?.sync_all()?;
        Ok(())
    }

    fn file(&self) -> PathBuf {
        self.folder.join("vault.json")
    }

    fn error(&self, problem: String) -> VaultError {
        let path = self.file();
        VaultError { path, problem }
    }
}

/// Makes the folder if need be. The lock lasts as long as the file stays open.
fn lock(folder: &Path) -> io::Result<File> {
    let (mut builder, mut options) = (DirBuilder::new(), File::options());
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
        builder.mode(0o700);
        options.mode(0o600);
    }
    builder.recursive(true).create(folder)?;
    let file = options.append(true).create(true).open(folder.join("vault.lock"))?;
    file.lock()?;
    Ok(file)
}
