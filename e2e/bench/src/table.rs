//! The table of results: each figure's median and spread.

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
    Finalization: "Approval to session, p99" in "ms",
    Logout: "Remote logout, slowest" in "ms",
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

pub(crate) type Cell = (Figure, &'static str);

#[derive(Default)]
pub(crate) struct Table {
    /// Each cell's values, in the order of measurement.
    runs: HashMap<Cell, Vec<f64>>,
}

impl Figure {
    pub(crate) fn label_and_unit(self) -> (&'static str, &'static str) {
        let (_, label, unit) = FIGURES[self as usize];
        (label, unit)
    }
}

impl Table {
    pub(crate) fn note(&mut self, figure: Figure, column: &'static str, value: f64) {
        self.runs.entry((figure, column)).or_default().push(value);
    }

    /// Records a value, with a limit that was measured for this run alone.
    pub(crate) fn note_beside(&mut self, cell: Cell, value: f64, limit: f64) {
        self.note(cell.0, cell.1, value);
        self.note(cell.0, LIMIT, limit);
    }

    pub(crate) fn median(&self, figure: Figure, column: &'static str) -> Option<f64> {
        self.runs.get(&(figure, column)).map(|values| median(values))
    }

    /// Returns the median of the ratios of paired runs, since runs at the same time had the same
    /// machine speed.
    pub(crate) fn ratio(&self, cell: Cell, other: Cell) -> Option<f64> {
        let ours = self.runs.get(&cell)?;
        let theirs = self.runs.get(&other)?;
        assert_eq!(ours.len(), theirs.len(), "{cell:?} was not measured beside {other:?}");
        Some(median(&Vec::from_iter(ours.iter().zip(theirs).map(|(one, other)| one / other))))
    }

    fn cell(&self, figure: Figure, column: &'static str) -> String {
        let Some(runs) = self.runs.get(&(figure, column)) else { return String::new() };
        match (median(runs), &sorted(runs)[..]) {
            (median, [lowest, .., highest]) => {
                format!("{} ±{:.0}%", short(median), (highest - lowest) / median * 50.0)
            }
            (only, _) => short(only),
        }
    }
}

fn median(values: &[f64]) -> f64 {
    let values = sorted(values);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values
}

/// Formats a number with three significant digits.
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
