//! What each figure is meant to be, and whether it is.

use std::fmt;

use self::Bound::{AtLeast, AtMost};
use crate::table::{Figure, LARGE, LIMIT, OURS, PEER, POSTGRES, Table};

/// A cell of the table, and what to call it.
type Yardstick = (Figure, &'static str, &'static str);

#[derive(Clone, Copy)]
enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

const BARE: Yardstick = (Figure::Pending, LIMIT, "bare handler");
const EMPTY: Yardstick = (Figure::ReturningSessions, LIMIT, "empty route");
const VERIFICATION: Yardstick = (Figure::Cpu, LIMIT, "verification");

const RATIOS: [(Figure, &str, Yardstick, Bound); 14] = [
    (Figure::Pending, OURS, BARE, AtLeast(0.7)),
    (Figure::Pending, OURS, (Figure::Polls, PEER, "peer's polls"), AtLeast(10.0)),
    (Figure::Pending, POSTGRES, BARE, AtLeast(0.5)),
    (Figure::Sessions, OURS, BARE, AtLeast(0.5)),
    (Figure::ScatteredSessions, OURS, BARE, AtLeast(0.5)),
    (Figure::ReturningSessions, OURS, EMPTY, AtLeast(0.3)),
    (Figure::PurgeLatency, OURS, (Figure::UsualLatency, OURS, "usual p99"), AtMost(2.0)),
    (Figure::PurgeLatency, POSTGRES, (Figure::UsualLatency, POSTGRES, "usual p99"), AtMost(2.0)),
    (Figure::Cpu, OURS, VERIFICATION, AtMost(4.0)),
    (Figure::LoneCpu, OURS, VERIFICATION, AtMost(4.0)),
    (Figure::Exchanges, OURS, (Figure::Exchanges, PEER, "peer"), AtLeast(1.0)),
    (Figure::ExchangeCpu, OURS, (Figure::ExchangeCpu, LIMIT, "signature"), AtMost(2.0)),
    (Figure::Userinfo, OURS, (Figure::Userinfo, PEER, "peer"), AtLeast(10.0)),
    (Figure::Polls, OURS, (Figure::Polls, PEER, "peer"), AtLeast(10.0)),
];

/// In each figure's unit, on SQLite.
const CEILINGS: [(Figure, f64); 6] = [
    (Figure::HandOver, 20.0),
    (Figure::Idle, 20.0),
    (Figure::Waiting, 25.0),
    (Figure::PhonePage, 30.0),
    (Figure::Dialog, 30.0),
    (Figure::Demo, 250.0),
];

/// Ten times the rows may cost these a fifth.
const WITH_MORE_ROWS: [(Figure, Bound); 9] = [
    (Figure::Pending, AtLeast(0.8)),
    (Figure::Sessions, AtLeast(0.8)),
    (Figure::ScatteredSessions, AtLeast(0.8)),
    (Figure::HandOver, AtMost(1.2)),
    (Figure::Logins, AtLeast(0.8)),
    (Figure::Cpu, AtMost(1.2)),
    (Figure::LoneCpu, AtMost(1.2)),
    (Figure::Idle, AtMost(1.2)),
    (Figure::Waiting, AtMost(1.2)),
];

pub(crate) struct Targets<'a>(pub(crate) &'a Table);

impl fmt::Display for Targets<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "| Figure | On | Beside | Ratio | Target | Result |\n|---|---|---|--:|---|---|"
        )?;
        let growth =
            WITH_MORE_ROWS.map(|(figure, bound)| (figure, LARGE, (figure, OURS, OURS), bound));
        for (figure, column, (other, its_column, name), bound) in RATIOS.into_iter().chain(growth) {
            let Some(ratio) = self.0.ratio((figure, column), (other, its_column)) else { continue };
            let (target, is_met) = match bound {
                AtLeast(least) => (format!("≥ {least}"), ratio >= least),
                AtMost(most) => (format!("≤ {most}"), ratio <= most),
            };
            let (label, result) = (figure.label_and_unit().0, word(is_met));
            writeln!(out, "| {label} | {column} | {name} | {ratio:.2} | {target} | {result} |")?;
        }
        for (figure, most) in CEILINGS {
            let Some(value) = self.0.median(figure, OURS) else { continue };
            let (label, unit) = figure.label_and_unit();
            writeln!(
                out,
                "| {label} | {OURS} | {most} {unit} | {:.2} | ≤ 1 | {} |",
                value / most,
                word(value <= most)
            )?;
        }
        Ok(())
    }
}

fn word(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}
