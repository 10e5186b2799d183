//! `crosslogin export` and `crosslogin import`.

use std::{
    fs::{self, File},
    io::{self, BufReader, BufWriter, Read},
    iter,
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use crosslogin_server::Admin;

use crate::{
    flags::Database,
    operate::{remark, run_and_close, with_existing_database},
};

/// How every export starts.
const FIRST_BYTES: &[u8] = br#"{"crosslogin_export""#;
const MOST_LINKS: usize = 40;

pub(crate) async fn export(file: Option<PathBuf>, database: &Database) -> anyhow::Result<()> {
    let rows = with_existing_database(database, async |admin| match file_path(file) {
        Some(path) => export_to(admin, &path).await.with_context(|| path.display().to_string()),
        None => Ok(admin.export(BufWriter::new(io::stdout())).await?),
    });
    remark(format!("Exported {} rows.", rows.await?));
    Ok(())
}

pub(crate) async fn import(
    file: Option<PathBuf>,
    end_sessions: bool,
    database: &Database,
) -> anyhow::Result<()> {
    let input: Box<dyn Read> = match file_path(file) {
        Some(path) => Box::new(File::open(&path).with_context(|| path.display().to_string())?),
        None => Box::new(io::stdin()),
    };
    let input = BufReader::new(input);
    let import = async |admin: &Admin| {
        let rows = match end_sessions {
            true => admin.import_and_end_sessions(input).await,
            false => admin.import(input).await,
        };
        rows.map_err(anyhow::Error::from).context("nothing was imported")
    };
    let rows = run_and_close(Admin::open(&database.url()?).await?, import).await?;
    remark(format!("Imported {rows} rows."));
    remark(match end_sessions {
        true => {
            "warning: Every session and invitation has ended. Whatever else was revoked since this \
             export is back: passkeys, passwords, accounts, groups, roles, applications and keys. \
             Revoke those again."
        }
        false => {
            "warning: Whatever was revoked since this export is back: sessions, invitations, passkeys, \
             passwords, accounts, groups, roles, applications and keys. To log everybody out, import \
             into an empty database with --end-sessions."
        }
    });
    Ok(())
}

/// Writes a new file beside `path`, syncs it, and renames it. So `path` always holds a whole export,
/// also after a crash. The file is readable by its owner alone.
async fn export_to(admin: &Admin, path: &Path) -> anyhow::Result<u64> {
    let path = link_target(std::path::absolute(path)?);
    ensure!(is_replaceable(&path)?, "it exists and is no export, so it is not replaced");
    let folder =
        path.parent().filter(|folder| folder.is_dir()).context("its folder does not exist")?;
    let mut names = tempfile::Builder::new();
    let file = names.prefix(".crosslogin-export-").tempfile_in(folder)?;
    let rows = admin.export(BufWriter::new(file.as_file())).await?;
    sync(file.as_file())?;
    file.persist(&path).map_err(|failure| failure.error)?;
    // Windows cannot open a folder.
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))?;
    Ok(rows)
}

/// A symbolic link stays, and its target is replaced, also if there is no file there yet.
fn link_target(path: PathBuf) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    iter::successors(Some(path.clone()), follow).take(MOST_LINKS).last().unwrap_or(path)
}

/// A slip of the hand must not replace the database, or any other file.
fn is_replaceable(path: &Path) -> io::Result<bool> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(true),
        Ok(found) if !found.is_file() => Ok(false),
        _ => {
            let mut start = Vec::new();
            File::open(path)?.take(FIRST_BYTES.len() as u64).read_to_end(&mut start)?;
            Ok(FIRST_BYTES.starts_with(&start))
        }
    }
}

/// Not every file system can sync.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Returns `None` if the argument is absent or `-`, which both mean standard input or output.
fn file_path(file: Option<PathBuf>) -> Option<PathBuf> {
    file.filter(|path| path != Path::new("-"))
}
