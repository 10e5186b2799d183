//! `crosslogin apply`, and `crosslogin serve --apply`.

use std::path::PathBuf;

use anyhow::Context;
use clap::{Args, builder::BoolishValueParser};
use crosslogin_protocol::text::printable;
use crosslogin_server::{Admin, Applied, ApplyOptions, BuildError, Setup};

use crate::{
    flags::Database,
    operate::{print, remark, run_and_close},
};

const NOT_APPLIED: &str = "nothing was applied";

#[derive(Args)]
pub(crate) struct Flags {
    /// The set-up file, in TOML, of at most 1 MiB
    file: PathBuf,
    /// Print the difference, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Also remove the applications, memberships and administrator roles that the file no longer gives. No person is removed
    #[arg(long)]
    prune: bool,
    /// Let the file manage existing accounts that have its people's names. Check first that they are the right people's
    #[arg(long)]
    adopt: bool,
}

/// The flags of `serve`.
#[derive(Args)]
pub(crate) struct AtStart {
    /// Apply this set-up file before serving, as `crosslogin apply` does. If that fails, the server does not start
    #[arg(long, env = "CROSSLOGIN_APPLY", value_name = "FILE")]
    apply: Option<PathBuf>,
    /// With --apply: also remove what the file no longer gives, as `crosslogin apply --prune` does
    #[arg(long, env = "CROSSLOGIN_PRUNE", value_parser = BoolishValueParser::new())]
    prune: bool,
}

impl Flags {
    pub(crate) async fn run(self, database: &Database) -> anyhow::Result<()> {
        let setup = explained(Setup::read(&self.file))?;
        let mut options = ApplyOptions::default();
        options.dry_run = self.dry_run;
        options.prune = self.prune;
        options.adopt = self.adopt;
        let apply = async |admin: &Admin| explained(admin.apply(&setup, options).await);
        let url = database.url()?;
        let applied = match self.dry_run {
            false => run_and_close(Admin::open(&url).await?, apply).await?,
            true => match Admin::open_without_upgrade(&url).await {
                // A dry run leaves no database behind, so a temporary database stands in.
                Err(BuildError::Absent(location)) => {
                    remark(format!("There is no database at {location} yet. A real run makes it."));
                    let folder = tempfile::tempdir()?;
                    let empty = format!("sqlite://{}", folder.path().join("db").display());
                    run_and_close(Admin::open(&empty).await?, apply).await?
                }
                admin => run_and_close(admin?, apply).await?,
            },
        };
        applied.difference.iter().try_for_each(|line| print(printable(line)))?;
        applied.notes.iter().for_each(|note| remark(format!("warning: {}", printable(note))));
        print(match (applied.difference.is_empty(), self.dry_run) {
            (true, _) if applied.notes.is_empty() => "Nothing to change.",
            (true, _) => "Nothing was changed. See the warnings.",
            (false, true) => "This was a dry run. Nothing was changed.",
            (false, false) => "Applied.",
        })?;
        advice(&applied).filter(|_| !self.dry_run).into_iter().for_each(remark);
        Ok(())
    }
}

impl AtStart {
    /// Reads the file. This comes before the database is opened, so that a mistake upgrades nothing.
    pub(crate) fn read(&self) -> anyhow::Result<Option<Setup>> {
        if self.prune && self.apply.is_none() {
            let reason = "it needs --apply".into();
            return Err(BuildError::Setting { setting: "--prune", reason }.into());
        }
        explained(self.apply.as_ref().map(Setup::read).transpose())
    }

    /// The audit log has each change, so only the outcome is logged here.
    pub(crate) async fn apply(&self, setup: &Setup, admin: &Admin) -> anyhow::Result<()> {
        let mut options = ApplyOptions::default();
        options.prune = self.prune;
        let applied = explained(admin.apply(setup, options).await)?;
        match applied.difference.is_empty() {
            true => tracing::info!("the database matches the set-up file"),
            false => tracing::info!("the set-up file was applied"),
        }
        applied.notes.iter().for_each(|note| tracing::warn!("{}", printable(note)));
        advice(&applied).inspect(|advice| tracing::info!("{advice}"));
        Ok(())
    }
}

fn explained<T>(outcome: Result<T, crosslogin_server::Error>) -> anyhow::Result<T> {
    outcome.map_err(anyhow::Error::from).context(NOT_APPLIED)
}

/// An invitation is a secret, so the operator asks for each, and none reaches a deployment's log.
fn advice(applied: &Applied) -> Option<String> {
    let names = printable(&applied.new_accounts.join(", "));
    (!names.is_empty()).then(|| {
        format!(
            "New people cannot log in yet. Give each person a link from `crosslogin invite NAME`: {names}"
        )
    })
}
