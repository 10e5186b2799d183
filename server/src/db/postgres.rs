//! Connecting to a PostgreSQL server.

use std::{env, fmt, io, path::Path, time::Duration};

use sqlx::{
    AnyPool, AssertSqlSafe, ConnectOptions, Connection, Executor,
    any::{AnyConnectOptions, AnyPoolOptions},
    postgres::{PgConnectOptions, PgSslMode},
};
use tokio::time::timeout;
use url::Url;

use super::locks::LOCK_TIMEOUT;
use crate::values::secret_url;

/// After this, a request gets 503 instead of waiting for a database that is down.
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(3);
/// This is short enough that the same request can still get a new connection.
const PING_TIMEOUT: Duration = Duration::from_secs(1);
const RECENTLY_TESTED: Duration = Duration::from_millis(100);

/// The URL parameters that sqlx reads. It would log any other with its value, which may be a
/// password.
const KNOWN_PARAMETERS: &str = "sslmode ssl-mode sslrootcert ssl-root-cert ssl-ca sslcert ssl-cert sslkey ssl-key \
    statement-cache-capacity host hostaddr port dbname user password application_name options";
/// JDBC's parameter for requiring TLS, which psql also accepts.
const SSL: (&str, &str) = ("ssl", "true");
const ROOT_NAMES: [&str; 3] = ["sslrootcert", "ssl-root-cert", "ssl-ca"];

const ADVICE: [(&str, &str); 8] = [
    ("prepared statement", "; set the pooler's pool_mode to session"),
    (
        "extra_float_digits",
        "; in pgbouncer.ini, set ignore_startup_parameters = extra_float_digits",
    ),
    ("UnknownIssuer", "; name the certificate of its authority with sslrootcert=FILE"),
    ("BadSignature", "; name the certificate of its authority with sslrootcert=FILE"),
    ("CaUsedAsEndEntity", "; make its certificate with basicConstraints=CA:FALSE"),
    ("UnsupportedCertVersion", "; give it a certificate of version 3, with a subjectAltName"),
    ("not valid for name", "; connect by a name in its certificate's subjectAltName"),
    ("password authentication failed", "; a % in a URL's password needs percent-encoding, as %25"),
];

type Parameters = Vec<(String, String)>;

pub(crate) struct Postgres {
    pub(super) options: PgConnectOptions,
    pub(super) any: AnyConnectOptions,
}

impl Postgres {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let mut url = secret_url::parse(text)?;
        let mut parameters = known_parameters(&url);
        let wants_tls = url.query_pairs().any(|(name, value)| (&*name, &*value) == SSL);
        url.set_query(None);
        let with = |parameters: &Parameters| {
            let mut url = url.clone();
            url.query_pairs_mut().extend_pairs(parameters);
            let wrong = |error: sqlx::Error| error.to_string();
            let options = PgConnectOptions::from_url(&url).map_err(wrong)?;
            Ok::<_, String>(Self {
                options,
                any: AnyConnectOptions::from_url(&url).map_err(wrong)?,
            })
        };
        let mut mode = with(&parameters)?.options.get_ssl_mode();
        // `ssl=true` overrides only `prefer`, the default, so it never weakens a stricter mode.
        if wants_tls && matches!(mode, PgSslMode::Prefer) {
            mode = PgSslMode::Require;
            parameters.push(("sslmode".into(), "require".into()));
        }
        verify_as_psql_does(&mut parameters, mode)?;
        with(&parameters)
    }

    /// Returns advice for the operator on a connection error, or an empty string.
    pub(super) fn advice(cause: &str) -> &'static str {
        let known = ADVICE.iter().find(|(words, _)| cause.contains(words));
        known.map_or("", |(_, advice)| advice)
    }

    pub(super) fn pool(&self) -> AnyPool {
        AnyPoolOptions::new()
            .max_connections(10)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            .after_connect(|connection, _| {
                // PostgreSQL does not notice that a query was abandoned, so it needs its own
                // timeouts.
                let limits = format!("SET {LOCK_TIMEOUT}; SET statement_timeout = '60s'");
                Box::pin(async { connection.execute(AssertSqlSafe(limits)).await.map(drop) })
            })
            .test_before_acquire(false)
            .before_acquire(|connection, about| {
                Box::pin(async move {
                    // The pool tested the connection on its return. Another test costs a round
                    // trip.
                    if about.idle_for > RECENTLY_TESTED {
                        timeout(PING_TIMEOUT, connection.ping())
                            .await
                            .map_err(io::Error::from)??;
                    }
                    Ok(true)
                })
            })
            .connect_lazy_with(self.any.clone())
    }
}

impl fmt::Display for Postgres {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = &self.options;
        let name = options.get_database().unwrap_or(options.get_username());
        write!(formatter, "postgres://{}:{}/{name}", options.get_host(), options.get_port())
    }
}

fn known_parameters(url: &Url) -> Parameters {
    let is_known = |(name, value): &(String, String)| {
        let known =
            KNOWN_PARAMETERS.split(' ').any(|known| known == name) || name.starts_with("options[");
        if !known && (&**name, &**value) != SSL {
            tracing::warn!(
                parameter = name,
                "a parameter in the database's URL is not supported, and is ignored"
            );
        }
        known
    };
    url.query_pairs().into_owned().filter(is_known).collect()
}

/// Makes certificate verification follow psql. By itself, sqlx ignores `sslrootcert` under
/// `sslmode=require`, and trusts its built-in certificate authorities instead of the system's.
fn verify_as_psql_does(parameters: &mut Parameters, mode: PgSslMode) -> Result<(), String> {
    let named = parameters.iter().rfind(|(name, _)| ROOT_NAMES.contains(&name.as_str()));
    let named = named.map(|(_, file)| file.clone()).or_else(|| env::var("PGSSLROOTCERT").ok());
    let (mode, file) = match (mode, named.filter(|name| !name.is_empty())) {
        (_, Some(name)) if name == "system" => ("verify-full", None),
        (PgSslMode::VerifyFull, file) => ("verify-full", file),
        (PgSslMode::VerifyCa, file) | (PgSslMode::Require, file @ Some(_)) => {
            tracing::warn!(
                "without sslmode=verify-full, any certificate from a public authority passes for the database's"
            );
            ("verify-ca", file)
        }
        _ => return Ok(()),
    };
    // The value may be a PEM certificate instead of a file name.
    if let Some(file) = file.as_ref().filter(|file| !file.contains("-----BEGIN")) {
        std::fs::File::open(file).map_err(|error| format!("sslrootcert {file}: {error}"))?;
    }
    let of_system = || env::var("SSL_CERT_FILE").ok().filter(|file| Path::new(file).is_file());
    // If a parameter is repeated, its last value counts.
    parameters.retain(|(name, _)| !ROOT_NAMES.contains(&name.as_str()));
    parameters.push(("sslmode".into(), mode.into()));
    // `sslrootcert` is always set. Otherwise sqlx would read any PGSSLROOTCERT, even `system`, as a
    // file name.
    let empty = if cfg!(windows) { "NUL" } else { "/dev/null" };
    parameters.push(("sslrootcert".into(), file.or_else(of_system).unwrap_or(empty.into())));
    Ok(())
}
