//! The figures: medians, and their spread.

use std::{collections::HashMap, fmt};

pub(crate) const OURS: &str = "SQLite";
pub(crate) const LARGE: &str = "SQLite, 10× rows";
pub(crate) const POSTGRES: &str = "PostgreSQL";
pub(crate) const TWO_NODES: &str = "2 nodes";
pub(crate) const LIMIT: &str = "Limit";
pub(crate) const PEER: &str = "Peer";
const COLUMNS: [&str; 6] = [OURS, LARGE, POSTGRES, TWO_NODES, LIMIT, PEER];

macro_rules! figures {
    ($($figure:ident: $label:literal in $unit:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Figure { $($figure),* }

        const FIGURES: &[(Figure, &str, &str)] = &[$((Figure::$figure, $label, $unit)),*];
    };
}

figures! {
    Pending: "Pending claims" in "/s",
    Sessions: "Checks, active" in "/s",
    ScatteredSessions: "Checks, scattered" in "/s",
    ReturningSessions: "Checks, returning" in "/s",
    UsualLatency: "Check, p99" in "ms",
    PurgeLatency: "Check in a purge, p99" in "ms",
    PurgeStall: "Check in a purge, slowest" in "ms",
    Purged: "Rows purged" in "/s",
    HandOver: "Approval to session, p99" in "ms",
    Logins: "Passkey logins" in "/s",
    Cpu: "Passkey login, CPU" in "ms",
    LoneCpu: "Lone passkey login, CPU" in "ms",
    PasswordCpu: "Password login, CPU" in "ms",
    LonePasswordCpu: "Lone password login, CPU" in "ms",
    Codes: "Codes given" in "/s",
    Exchanges: "Codes to tokens" in "/s",
    ExchangeCpu: "Code to tokens, CPU" in "ms",
    Refreshes: "Refreshes" in "/s",
    Userinfo: "Userinfo" in "/s",
    Polls: "Device polls" in "/s",
    HostLogins: "Logins to a host" in "/s",
    HostChecks: "Checks at a host" in "/s",
    Search: "Admin search" in "ms",
    Idle: "Idle memory" in "MB",
    Waiting: "A waiting browser" in "KB",
    PhonePage: "Phone page" in "KB",
    Dialog: "Dialog and client.js" in "KB",
    Demo: "Demo's first page" in "KB",
}

#[derive(Default)]
pub(crate) struct Table(HashMap<(Figure, &'static str), Vec<f64>>);

impl Figure {
    pub(crate) fn label_and_unit(self) -> (&'static str, &'static str) {
        let (_, label, unit) = FIGURES[self as usize];
        (label, unit)
    }
}

impl Table {
    pub(crate) fn note(&mut self, figure: Figure, column: &'static str, value: f64) {
        let values = self.0.entry((figure, column)).or_default();
        values.push(value);
        values.sort_by(f64::total_cmp);
    }

    pub(crate) fn median(&self, figure: Figure, column: &'static str) -> Option<f64> {
        let values = self.0.get(&(figure, column))?;
        Some(f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2]))
    }

    fn cell(&self, figure: Figure, column: &'static str) -> String {
        let Some(median) = self.median(figure, column) else { return String::new() };
        match self.0[&(figure, column)][..] {
            [lowest, .., highest] => {
                format!("{} ±{:.0}%", short(median), (highest - lowest) / median * 50.0)
            }
            _ => short(median),
        }
    }
}

/// Three digits.
fn short(number: f64) -> String {
    match number {
        999.5.. => format!("{}k", short(number / 1000.0)),
        99.95.. => format!("{number:.0}"),
        9.995.. => format!("{number:.1}"),
        _ => format!("{number:.2}"),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "| Figure | Unit | {} |\n|---|---|{}",
            COLUMNS.join(" | "),
            "--:|".repeat(COLUMNS.len())
        )?;
        for &(figure, label, unit) in FIGURES {
            let cells = COLUMNS.map(|column| self.cell(figure, column));
            writeln!(out, "| {label} | {unit} | {} |", cells.join(" | "))?;
        }
        Ok(())
    }
}
