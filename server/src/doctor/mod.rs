//! Diagnoses a deployment, using the deployment's own settings and changing nothing.

mod outside;
mod upstream;
mod visitor;

use std::fmt;

use crosslogin_protocol::{Clock, text::printable};
use ipnet::IpNet;

use crate::{
    authority::ClientRecord,
    crypto::encryption_key::EncryptionKey,
    error::Error,
    mail::Sender,
    settings::{PublicUrl, Settings, suggestion_for},
    store::{KeyProtection, PUBLIC_URL, SUGGESTED_NETWORK, Store},
    system::SystemClock,
    upstream::Client,
};

const NO_POOLER: &str = "Reach PostgreSQL directly, or set the pooler's pool_mode to session.";

/// One result of [`Builder::diagnose`](crate::Builder::diagnose).
#[derive(Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What was checked, such as `database`.
    pub subject: &'static str,
    /// What was found.
    pub detail: String,
    /// How to fix the problem, or `None` if the check passed.
    pub remedy: Option<String>,
}

impl Finding {
    fn good(subject: &'static str, detail: impl fmt::Display) -> Self {
        Self { subject, detail: printable(&detail.to_string()), remedy: None }
    }

    fn bad(subject: &'static str, detail: impl fmt::Display, remedy: impl fmt::Display) -> Self {
        Self { remedy: Some(printable(&remedy.to_string())), ..Self::good(subject, detail) }
    }
}

pub(crate) async fn examine(
    settings: &Settings,
    (database_url, encryption_key): (&str, Option<EncryptionKey>),
    sender: Option<&Sender>,
    upstream_client: Option<&Client>,
) -> Vec<Finding> {
    let upstream = async {
        match upstream_client {
            Some(client) => upstream::examine(settings, client).await,
            None => Vec::new(),
        }
    };
    let mut clients = Vec::new();
    let (database, mail, outside, upstream) = tokio::join!(
        database(settings, database_url, encryption_key, &mut clients),
        mail(sender),
        outside::examine(settings),
        upstream
    );
    // If the server cannot be reached, no visit can work, and each would only repeat that.
    let visits = match outside.first().is_some_and(|readiness| readiness.remedy.is_none()) {
        true => visitor::examine(settings, &clients).await,
        false => Vec::new(),
    };
    database.into_iter().chain([mail]).chain(outside).chain(visits).chain(upstream).collect()
}

/// Also reads the registered applications into `clients`.
async fn database(
    settings: &Settings,
    url: &str,
    encryption_key: Option<EncryptionKey>,
    clients: &mut Vec<ClientRecord>,
) -> Vec<Finding> {
    let bad = |cause: &dyn fmt::Display, remedy| vec![Finding::bad("database", cause, remedy)];
    let (store, version) = match Store::find(url).await {
        Ok(found) => found,
        Err(error) => {
            return bad(
                &error,
                "Give this command the server's own --database, and see that it can be reached.",
            );
        }
    };
    if version > Store::latest_version() {
        return bad(
            &"a newer Crosslogin has upgraded it",
            "Run that version, or import an older export.",
        );
    }
    encryption_key.into_iter().for_each(|key| store.use_encryption_key(key));
    let findings = contents(&store, settings, version, clients).await.unwrap_or_else(|error| {
        match error.to_string() {
            cause if cause.contains("prepared statement") => bad(&cause, NO_POOLER),
            cause => bad(&cause, "If it is damaged, import your latest export into a new one."),
        }
    });
    store.disconnect().await;
    findings
}

async fn contents(
    store: &Store,
    settings: &Settings,
    version: i64,
    clients: &mut Vec<ClientRecord>,
) -> Result<Vec<Finding>, Error> {
    store.check_pages().await?;
    let older =
        if version < Store::latest_version() { "; the next start will upgrade it" } else { "" };
    let mut findings = vec![match store.check_writes().await {
        Ok(()) => {
            Finding::good("database", format!("{} takes reads and writes{older}", store.location()))
        }
        Err(error) => Finding::bad(
            "database",
            format!("{} takes no writes: {error}", store.location()),
            "Make room on its disk, and check that this user may write to it and that it is no replica.",
        ),
    }];
    if let Err(error) = store.check_notices().await {
        findings.push(Finding::bad(
            "database",
            format!("nodes cannot wake each other: {error}"),
            NO_POOLER,
        ));
        // The likely cause is a transaction pooler, behind which a query can run another
        // connection's prepared statement. The wrong result would look like a damaged database.
        return Ok(findings);
    }
    let last = store.setting(PUBLIC_URL).await?.and_then(|url| url.parse::<PublicUrl>().ok());
    if let Some(last) = last.filter(|last| last.domain() != settings.url.domain()) {
        findings.push(Finding::bad(
            "database",
            format!("its server last ran at {}, and passkeys are bound to their host", last.origin),
            "Give the same --public-url as the server has, or invite everybody again.",
        ));
    }
    let suggested = store.setting(SUGGESTED_NETWORK).await?.and_then(|range| range.parse().ok());
    let is_named = |range: &IpNet| {
        settings.networks.ranges.iter().any(|named| named.contains(range) || range.contains(named))
    };
    // This is advice and no fault: only the operator knows whose IP addresses those are.
    if let Some(range) = suggested.filter(|range| settings.counts_networks() && !is_named(range)) {
        findings.push(Finding::good("network", suggestion_for(range)));
    }
    // An older database lacks the columns that these queries read.
    if version == Store::latest_version() {
        *clients = store.read().clients().await?;
        match store.key_protection(&mut store.read()).await? {
            KeyProtection::Unencrypted => {}
            KeyProtection::Pending => findings.push(Finding::good(
                "encryption key",
                "the next start will encrypt the signing keys",
            )),
            KeyProtection::Encrypted => findings.push(Finding::good(
                "encryption key",
                "the signing keys are encrypted under this key",
            )),
            KeyProtection::Locked(remedy) => findings.push(Finding::bad(
                "encryption key",
                remedy,
                "Give this command the server's own --encryption-key-file.",
            )),
        }
    }
    let backlog = store.backlog().await?;
    let now = SystemClock.now();
    if backlog.is_stuck(now) {
        let minutes = backlog.age(now).as_secs() / 60;
        findings.push(Finding::bad(
            "mail queue",
            format!("it holds {}, and the oldest has waited {minutes} min", backlog.count),
            "See that a server runs with mail set up, and read why in its log, at \"a mail was not sent\".",
        ));
    }
    Ok(findings)
}

async fn mail(sender: Option<&Sender>) -> Finding {
    let Some(sender) = sender else { return Finding::good("mail", "it is off") };
    let reason = match sender.check().await {
        Ok(detail) => return Finding::good("mail", detail),
        Err(reason) => reason,
    };
    let remedy = MAIL_REMEDIES.iter().find(|(words, _)| reason.contains(words));
    let general =
        "Check the host and port in --smtp-url, or that --mail-dir is there and may be written to.";
    Finding::bad("mail", &reason, remedy.map_or(general, |(_, remedy)| remedy))
}

const MAIL_REMEDIES: [(&str, &str); 7] = [
    ("password", "Check the name and password in --smtp-url, and percent-encode any % in them."),
    ("the sender", "Give a --mail-from that this account may send as, and check its quota."),
    ("UnknownIssuer", "Put the certificate of its authority in the file that SSL_CERT_FILE names."),
    ("certificate", "Use a host name that its certificate is valid for, or renew that."),
    ("STARTTLS", "Use its port for TLS: smtps://HOST:465 or smtp://HOST:587."),
    ("corrupt message", "This port starts in the clear, so write smtp:// for smtps://."),
    ("did not answer", "If this port starts with TLS, as 465 does, write smtps:// for smtp://."),
];
