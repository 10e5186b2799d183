//! The one table: medians, their spread, and the targets.

use std::{collections::HashMap, fmt};

pub(crate) const OURS: &str = "SQLite";
pub(crate) const LIMIT: &str = "Limit";
pub(crate) const PEER: &str = "Peer";
const LARGE: &str = "SQLite, 10 times the rows";
const COLUMNS: [&str; 6] = [OURS, LARGE, "PostgreSQL", "PostgreSQL, 2 nodes", LIMIT, PEER];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Figure {
    Pending,
    Sessions,
    ScatteredSessions,
    HandOver,
    Logins,
    Cpu,
    LoneCpu,
    Idle,
    Waiting,
    PhonePage,
    Dialog,
    Demo,
}

#[derive(Default)]
pub(crate) struct Table(HashMap<(Figure, &'static str), Vec<f64>>);

impl Table {
    pub(crate) fn note(&mut self, figure: Figure, column: &'static str, value: f64) {
        let values = self.0.entry((figure, column)).or_default();
        values.push(value);
        values.sort_by(f64::total_cmp);
    }

    fn median(&self, figure: Figure, column: &'static str) -> f64 {
        self.0.get(&(figure, column)).map_or(f64::NAN, |values| values[values.len() / 2])
    }

    fn cell(&self, figure: Figure, column: &'static str) -> String {
        let Some(values) = self.0.get(&(figure, column)) else { return String::new() };
        let median = self.median(figure, column);
        let decimals = if median < 10.0 { 2 } else { usize::from(median < 100.0) };
        match values[..] {
            [lowest, .., highest] => {
                format!("{median:.decimals$} ±{:.0}%", (highest - lowest) / median * 50.0)
            }
            _ => format!("{median:.decimals$}"),
        }
    }

    /// The target for the first column, and how it fares.
    fn verdict(&self, figure: Figure) -> String {
        let (ours, bare) = (self.median(figure, OURS), self.median(Figure::Pending, LIMIT));
        let word = |met: bool| if met { "met" } else { "**missed**" };
        let at_least = |ratio: f64, target: f64, of| {
            format!("{ratio:.2} × {of}, target {target}: {}", word(ratio >= target))
        };
        let at_most = |target: f64| format!("at most {target}: {}", word(ours <= target));
        let own = match figure {
            Figure::Pending => {
                format!(
                    "{}; {}",
                    at_least(ours / bare, 0.7, "limit"),
                    at_least(ours / self.median(figure, PEER), 10.0, "peer")
                )
            }
            Figure::Sessions | Figure::ScatteredSessions => {
                at_least(ours / bare, 0.5, "bare handler")
            }
            Figure::Logins => "none".into(),
            Figure::Cpu | Figure::LoneCpu => {
                let ratio = ours / self.median(Figure::Cpu, LIMIT);
                format!("{ratio:.1} × limit, at most 4: {}", word(ratio <= 4.0))
            }
            Figure::HandOver | Figure::Idle => at_most(20.0),
            Figure::Waiting => at_most(25.0),
            Figure::PhonePage | Figure::Dialog => return at_most(30.0),
            Figure::Demo => return at_most(250.0),
        };
        let change = (self.median(figure, LARGE) / ours - 1.0) * 100.0;
        format!("{own}. With more rows {change:+.0}%: {}", word(change.abs() <= 20.0))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "| Figure | {} | Target |\n|{}",
            COLUMNS.join(" | "),
            "---|".repeat(COLUMNS.len() + 2)
        )?;
        for (figure, label) in [
            (Figure::Pending, "Pending claims a second"),
            (Figure::Sessions, "Session checks a second, 1,000 people active"),
            (Figure::ScatteredSessions, "Session checks a second, none repeated"),
            (Figure::HandOver, "Approval to session, p99, ms"),
            (Figure::Logins, "Passkey logins a second, 32 at once"),
            (Figure::Cpu, "CPU for a login, 32 at once, ms"),
            (Figure::LoneCpu, "CPU for a login, one at a time, ms"),
            (Figure::Idle, "Idle memory, MB"),
            (Figure::Waiting, "Memory for each waiting browser, KB"),
            (Figure::PhonePage, "Phone page, KB"),
            (Figure::Dialog, "Dialog with client.js, KB"),
            (Figure::Demo, "The demo's first page, KB"),
        ] {
            let cells = COLUMNS.map(|column| self.cell(figure, column)).join(" | ");
            write!(out, "\n| {label} | {cells} | {} |", self.verdict(figure))?;
        }
        Ok(())
    }
}
