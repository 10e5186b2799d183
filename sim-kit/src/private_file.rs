//! A JSON file of secrets with a format version: the app's vault, and the browser's profile.

use std::{
    fs::{self, DirBuilder, File},
    io::{self, Write},
    marker::PhantomData,
    path::{Path, PathBuf},
};

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

/// What a [`PrivateFile`] holds. A missing file is read as the default value.
pub trait Contents: Default + Serialize + DeserializeOwned {
    /// The name in messages. The file's name is this name with `.json`.
    const NAME: &str;
    /// The format version.
    const VERSION: u64;
}

/// Why a file cannot be used. A file that cannot be read is never overwritten.
#[derive(Debug, thiserror::Error)]
#[error("The {name} {} {problem}. It was left as it is.", path.display())]
pub struct FileError {
    name: &'static str,
    path: PathBuf,
    problem: String,
}

/// A JSON file of secrets. It is not encrypted: only file permissions protect it.
#[derive(Clone)]
pub struct PrivateFile<T> {
    folder: PathBuf,
    contents: PhantomData<T>,
}

impl<T: Contents> PrivateFile<T> {
    /// Names the file's folder, which is created at the first change.
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, contents: PhantomData }
    }

    /// Reads the current contents.
    pub fn read(&self) -> Result<T, FileError> {
        let bytes = match fs::read(self.path()) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(T::default()),
            Err(error) => return Err(self.error(format!("cannot be read: {error}"))),
        };
        // An editor may have added a byte-order mark.
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
        let damaged = |error| self.error(format!("is damaged, or is not UTF-8: {error}"));
        let json: Value = serde_json::from_slice(bytes).map_err(damaged)?;
        match json["version"].as_u64() {
            Some(version) if version == T::VERSION => {
                serde_json::from_slice(bytes).map_err(damaged)
            }
            Some(version) => Err(self.error(format!(
                "has format version {version}, and this program reads version {}",
                T::VERSION
            ))),
            None => Err(self.error("is damaged: it has no format version".into())),
        }
    }

    /// Edits the contents under a lock, so that two programs that write at once both keep their
    /// changes.
    pub fn change<R>(&self, edit: impl FnOnce(&mut T) -> R) -> Result<R, FileError> {
        let unwritable = |error| self.error(format!("cannot be written: {error}"));
        let _lock = lock(&self.folder, T::NAME).map_err(unwritable)?;
        let mut contents = self.read()?;
        let result = edit(&mut contents);
        self.replace(&contents).map_err(unwritable)?;
        Ok(result)
    }

    /// Replaces the file atomically, so that a crash leaves either the old file or the new file.
    fn replace(&self, contents: &T) -> io::Result<()> {
        let mut json = serde_json::to_value(contents)?;
        json["version"] = T::VERSION.into();
        // The temporary file is readable only by its owner.
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        writeln!(file, "{json:#}")?;
        file.as_file().sync_all()?;
        file.persist(self.path())?;
        #[cfg(unix)]
        File::open(&self.folder)?.sync_all()?;
        Ok(())
    }

    fn path(&self) -> PathBuf {
        self.folder.join(T::NAME).with_extension("json")
    }

    fn error(&self, problem: String) -> FileError {
        FileError { name: T::NAME, path: self.path(), problem }
    }
}

/// Creates the folder if needed, and takes the lock. The lock lasts as long as the returned file
/// stays open.
fn lock(folder: &Path, name: &str) -> io::Result<File> {
    let mut builder = DirBuilder::new();
    let mut options = File::options();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
        builder.mode(0o700);
        options.mode(0o600);
    }
    builder.recursive(true).create(folder)?;
    let file = options.append(true).create(true).open(folder.join(name).with_extension("lock"))?;
    file.lock()?;
    Ok(file)
}
