//! Talking to a person in a terminal, or to a script through pipes.

use std::{
    fmt::Display,
    io::{BufRead, Write},
    process::ExitCode,
    time::Duration,
};

use console::style;
use crosslogin_protocol::{pairing::Pairing, text::printable};
use indicatif::ProgressBar;
use tokio::{signal::ctrl_c, sync::mpsc};

/// How long a command may take after Ctrl-C to tell the other device.
const GRACE: Duration = Duration::from_secs(2);

/// Lines of text, with at most one spinner below them.
#[derive(Default)]
pub struct Screen {
    spinner: Option<ProgressBar>,
}

impl Screen {
    /// Prints a line, in place of any spinner.
    pub fn say(&mut self, line: impl Display) {
        self.prompt(format_args!("{line}\n"));
    }

    /// Prints a question, and leaves the cursor after it.
    pub fn prompt(&mut self, text: impl Display) {
        self.stop();
        let mut output = std::io::stdout().lock();
        // A reader that has gone away is no reason to abandon a login.
        let _ = write!(output, "{text}").and_then(|()| output.flush());
    }

    /// Shows a spinner until the next line. Without a terminal, prints the message as a line.
    pub fn wait(&mut self, message: &'static str) {
        self.stop();
        let spinner = ProgressBar::new_spinner().with_message(message);
        if spinner.is_hidden() {
            return self.say(message);
        }
        spinner.enable_steady_tick(Duration::from_millis(100));
        self.spinner = Some(spinner);
    }

    fn stop(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Standard input, which is not read until a line is first wanted.
#[derive(Default)]
pub struct Keyboard(Option<mpsc::Receiver<String>>);

impl Keyboard {
    /// Returns the next line, or `None` at the end of input or on Ctrl-C. Dropping the future loses
    /// no line.
    pub async fn line(&mut self) -> Option<String> {
        let lines = self.0.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::channel(1);
            // This is a plain thread, because the runtime would wait for a blocked read at
            // shutdown.
            std::thread::spawn(move || {
                for line in std::io::stdin().lock().split(b'\n').map_while(Result::ok) {
                    let line = String::from_utf8_lossy(&line).trim_end_matches('\r').to_owned();
                    if sender.blocking_send(line).is_err() {
                        return;
                    }
                }
            });
            receiver
        });
        tokio::select! {
            line = lines.recv() => line,
            () = interrupted() => None,
        }
    }
}

/// Prints each pairing's id, and the sites that the pairing covers.
pub fn list_pairings(pairings: &[Pairing]) {
    for pairing in pairings {
        let sites = pairing.site().map_or("all sites", |site| site.host());
        Screen::default().say(format!("{}\t{sites}", pairing.id()));
    }
}

/// Says that a pairing was removed, or fails because it was not `found`.
pub fn report_unpairing(found: bool, id: &str) -> anyhow::Result<()> {
    anyhow::ensure!(found, "There is no pairing {id}. The `pairings` command lists them.");
    Screen::default().say("Removed. Remove it on the other device too.");
    Ok(())
}

/// Completes on Ctrl-C.
pub async fn interrupted() {
    if ctrl_c().await.is_err() {
        std::future::pending().await
    }
}

/// Runs a command to its exit status, and prints its error if it has one.
#[expect(clippy::disallowed_methods, reason = "the person waits in real time")]
pub async fn run(command: impl Future<Output = anyhow::Result<()>>) -> ExitCode {
    let cut_short = async {
        interrupted().await;
        tokio::time::sleep(GRACE).await;
        Err(anyhow::anyhow!("Interrupted."))
    };
    let outcome = tokio::select! {
        outcome = command => outcome,
        outcome = cut_short => outcome,
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    let label = style("error:").for_stderr().red().bold();
    eprintln!("{label} {}", printable(&format!("{error:#}")));
    ExitCode::FAILURE
}
