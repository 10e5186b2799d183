//! Copes with `CROSSLOGIN_` variables that are empty, quoted or padded with whitespace, as compose
//! files and Windows editors often leave them.

use std::env;

use clap::{Arg, Command};

const PREFIX: &str = "CROSSLOGIN_";
/// The variables whose default may be less safe than the operator intended, each with the effect of
/// leaving it empty.
const WARN_IF_EMPTY: [(&str, &str); 10] = [
    ("ENCRYPTION_KEY_FILE", "no encryption key is used"),
    ("REQUIRE_PAIRING", "pairing is not required"),
    ("DATABASE", "the database is ./crosslogin.db"),
    ("DATABASE_FILE", "the database is ./crosslogin.db"),
    ("DIGIT_ATTEMPTS", "the default holds"),
    ("LOGIN_TTL", "the default holds"),
    ("RATE_LIMIT", "the default holds"),
    ("SESSION_IDLE", "the default holds"),
    ("SESSION_LIFETIME", "the default holds"),
    ("UPSTREAM_ALLOWED_GROUP", "everybody whom the upstream provider authenticates gets in"),
];

/// Makes `command` treat an empty variable as unset, and trim the whitespace around other values.
pub(crate) fn normalize(command: Command) -> Command {
    command.mut_args(normalize_flag).mut_subcommands(normalize)
}

fn normalize_flag(flag: Arg) -> Arg {
    let Some(raw) = flag.get_env().and_then(|name| env::var(name).ok()) else { return flag };
    let value = match flag.get_value_delimiter() {
        Some(comma) => {
            let items = raw.split(comma).map(str::trim).filter(|item| !item.is_empty());
            Vec::from_iter(items).join(&comma.to_string())
        }
        None => raw.trim().to_owned(),
    };
    if value.is_empty() {
        flag.env(None)
    } else if value == raw {
        flag
    } else {
        // clap cannot trim a variable, so the trimmed value becomes the flag's default. The command
        // line overrides a default, just as it overrides a variable.
        let takes_values = flag.get_action().takes_values();
        flag.env(None)
            .required(false)
            .default_value(&*value.leak())
            .hide_default_value(takes_values)
    }
}

/// Returns a warning for each variable that is unknown, quoted, or empty where that may be unsafe.
/// A warning never includes the value, which may be a secret.
pub(crate) fn warnings(command: &Command) -> Vec<String> {
    let mut warnings = Vec::new();
    for (name, value) in env::vars_os() {
        let name = name.to_string_lossy();
        let value = value.to_string_lossy();
        let value = value.trim();
        let is_quoted =
            |quote| value.len() > 1 && value.starts_with(quote) && value.ends_with(quote);
        let Some(setting) = name.strip_prefix(PREFIX) else { continue };
        if !reads(command, &name) {
            warnings.push(format!("{name} is no setting of this program, and is ignored"));
        } else if let Some((_, effect)) =
            WARN_IF_EMPTY.iter().find(|(listed, _)| *listed == setting && value.is_empty())
        {
            warnings.push(format!(
                "{name} is empty, so {effect} unless another setting says otherwise"
            ));
        } else if is_quoted('"') || is_quoted('\'') {
            warnings.push(format!("{name} is in quotes, which are read as part of it"));
        }
    }
    warnings
}

fn reads(command: &Command, name: &str) -> bool {
    command.get_arguments().any(|flag| flag.get_env().is_some_and(|variable| variable == name))
        || command.get_subcommands().any(|subcommand| reads(subcommand, name))
}
