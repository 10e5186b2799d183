//! `./just conformance ORIGIN`.

use std::{process::ExitCode, sync::Arc};

use clap::Parser;
use crosslogin_protocol::{Origin, text::printable};
use crosslogin_sim_kit::terminal::Screen;
use e2e::{
    Service,
    conformance::{REQUIREMENTS, Target, Verdict, attempt},
};
use serde_json::json;

/// Checks that a server conforms to docs/protocol.md, using only HTTP requests.
///
/// The server must publish the well-known file with `register` and `session`, and allow open
/// sign-up with passkeys. The check leaves two accounts behind, so run it against your own server.
#[derive(Parser)]
struct Flags {
    /// The server's origin, such as http://localhost:8080
    origin: Origin,
    /// Print one JSON object instead of a line for each requirement
    #[arg(long)]
    json: bool,
}

#[tokio::main]
async fn main() -> ExitCode {
    let Flags { origin, json } = Flags::parse();
    // A scenario fails by panicking, and is reported below.
    std::panic::set_hook(Box::new(|_| ()));
    let target =
        attempt(async move { Arc::new(Target::sign_up(Service::discover(&origin).await).await) })
            .await;

    let mut screen = Screen::default();
    let mut results = Vec::new();
    let mut counts = [0; 3];
    for (index, requirement) in REQUIREMENTS.iter().enumerate() {
        let verdict = match &target {
            Ok(target) => requirement.check(target).await,
            Err(failure) if index == 0 => failure.clone(),
            Err(_) => Verdict::Skipped("the well-known file or the sign-up failed".into()),
        };
        let (column, word, detail) = match &verdict {
            Verdict::Pass => (0, "pass", String::new()),
            Verdict::Fail(detail) => (1, "FAIL", format!(": {detail}")),
            Verdict::Skipped(reason) => (2, "skip", format!(" ({reason})")),
        };
        counts[column] += 1;
        if !json {
            screen.say(printable(&format!(
                "{word} {:<3} {}{detail}",
                requirement.id, requirement.text
            )));
        }
        let mut result = json!(verdict);
        result["id"] = requirement.id.into();
        result["requirement"] = requirement.text.into();
        results.push(result);
    }
    let [passed, failed, skipped] = counts;
    screen.say(match json {
        true => format!(
            "{:#}",
            json!({"passed": passed, "failed": failed, "skipped": skipped, "results": results})
        ),
        false => format!("{passed} passed, {failed} failed, {skipped} skipped"),
    });
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
