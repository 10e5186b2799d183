//! The project's performance bounds, and whether a run met them.

use std::fmt;

use crate::table::{Figure, OURS, PEER, Table};

/// The lowest allowed rate of pending claims, as a multiple of the peer's rate of device polls.
const LEAST_TIMES_THE_PEER: f64 = 10.0;

/// The highest allowed values on SQLite, each in its figure's unit.
const CEILINGS: [(Figure, f64); 6] = [
    (Figure::Finalization, 20.0),
    (Figure::Logout, 2000.0),
    (Figure::Idle, 25.0),
    (Figure::PhonePage, 30.0),
    (Figure::Dialog, 30.0),
    (Figure::Demo, 250.0),
];

pub(crate) struct Bounds<'a>(pub(crate) &'a Table);

impl fmt::Display for Bounds<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "| Figure, on SQLite | Measured | Bound | |\n|---|--:|--:|---|")?;
        if let Some(ratio) = self.0.ratio((Figure::Pending, OURS), (Figure::Polls, PEER)) {
            let verdict = verdict(ratio >= LEAST_TIMES_THE_PEER);
            let label = "Pending claims, times the peer's device polls";
            writeln!(
                out,
                "| {label} | {ratio:.1} | at least {LEAST_TIMES_THE_PEER} | {verdict} |"
            )?;
        }
        for (figure, most) in CEILINGS {
            let Some(value) = self.0.median(figure, OURS) else { continue };
            let (label, unit) = figure.label_and_unit();
            let verdict = verdict(value <= most);
            writeln!(out, "| {label} | {value:.1} {unit} | at most {most} {unit} | {verdict} |")?;
        }
        Ok(())
    }
}

fn verdict(is_kept: bool) -> &'static str {
    if is_kept { "kept" } else { "**broken**" }
}
