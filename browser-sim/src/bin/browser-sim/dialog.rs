//! The browser's dialog in a terminal: sentences for a person, or lines of JSON for a script.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::anyhow;
use async_trait::async_trait;
use browser_sim::{Act, Advance, Delivery, Error, Notice, Person, Session, qr};
use console::style;
use crosslogin_protocol::{
    Link,
    pairing::Pairing,
    text::{is_disruptive, printable},
};
use crosslogin_sim_kit::terminal::{Keyboard, Screen, interrupted};
use secrecy::ExposeSecret;
use serde_json::{Value, json};

pub(crate) struct Dialog {
    screen: Screen,
    keyboard: Keyboard,
    image: Option<PathBuf>,
    json: bool,
    pub(crate) advance: Advance,
}

impl Dialog {
    pub(crate) fn new(image: Option<PathBuf>, json: bool) -> Self {
        Self {
            screen: Screen::default(),
            keyboard: Keyboard::default(),
            image,
            json,
            advance: Advance::Auto,
        }
    }

    pub(crate) fn is_interactive(&self) -> bool {
        !self.json && io::stdin().is_terminal()
    }

    pub(crate) fn finish(
        mut self,
        outcome: Result<Option<Session>, Error>,
        deliver: Delivery,
    ) -> anyhow::Result<()> {
        let session = match outcome {
            Ok(Some(session)) => session,
            Ok(None) => {
                if !self.emit(json!({"event": "confirmed"})) {
                    self.screen.say("This is the browser that asked. Type its digits in the app.");
                }
                return Ok(());
            }
            Err(error) => {
                self.emit(json!({"event": "failed", "error": error.code()}));
                return Err(anyhow!("{error}{}", advice(&error)));
            }
        };
        let kind = deliver.as_str();
        let credential = session.credential.expose_secret();
        let mut event = json!({"event": "finalized", "account": session.account, kind: credential});
        if let Some(borrowed) = &session.borrowed {
            event["borrowed"] = json!(borrowed);
        }
        if !self.emit(event) {
            let name = style(printable(&session.account.name)).bold();
            self.screen.say(format!("{} Logged in as {name}.", style("✓").green()));
            self.screen.say(format!("{kind}: {}", printable(credential)));
            if let Some(borrowed) = &session.borrowed {
                let (idle, end) = (borrowed.idle.div_ceil(60), borrowed.expires_in.div_ceil(60));
                self.screen.say(format!(
                    "The session is borrowed. It ends after {idle} idle minutes, or {end} minutes from now."
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn show_pairing(&mut self, pairing: &Pairing) -> io::Result<()> {
        if !self.publish(pairing)? {
            self.draw(pairing)?;
            let id = pairing.id();
            self.screen.say(format!(
                "Pairing {id} is saved. Give this to your app, and to nobody else:\n{pairing}"
            ));
        }
        Ok(())
    }

    /// Writes the QR image, then the JSON event. Returns whether the output is JSON.
    fn publish(&mut self, link: &impl Display) -> io::Result<bool> {
        if let Some(path) = &self.image {
            write_atomically(path, &qr::png(link)?)
                .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
        }
        Ok(self.emit(json!({"event": "link", "link": link.to_string()})))
    }

    fn draw(&mut self, link: &impl Display) -> io::Result<()> {
        for line in qr::text(link)?.lines() {
            // Exact white on exact black, whatever the terminal's theme.
            self.screen.say(style(line).color256(231).on_color256(16));
        }
        Ok(())
    }

    /// Prints `event` if the output is JSON, and returns whether it did.
    fn emit(&mut self, event: Value) -> bool {
        if self.json {
            // JSON allows these characters unescaped, but a terminal would act on them.
            let escape = |character: char| match is_disruptive(character) {
                true => format!("\\u{:04x}", u32::from(character)),
                false => character.to_string(),
            };
            let line: String = event.to_string().chars().map(escape).collect();
            self.screen.say(line);
        }
        self.json
    }

    fn await_step(&mut self, automatic: &'static str, manual: &str) {
        match self.advance {
            Advance::Auto => self.screen.wait(automatic),
            Advance::Manual => self.screen.say(manual),
        }
    }
}

#[async_trait]
impl Person for Dialog {
    fn show_link(&mut self, link: &Link) -> io::Result<()> {
        if self.publish(link)? {
            return Ok(());
        }
        self.screen.say(format!("Log in to {}", style(link.origin.host()).bold()));
        if let Some(name) = &link.name {
            self.screen.say(format!("It calls itself “{}”.", printable(name.as_str())));
        }
        self.draw(link)?;
        self.screen.say(format!("Scan the code with your app, or give it this link:\n{link}\n"));
        self.await_step(
            "Waiting for the app…",
            "Press Enter once you have logged in with the app.",
        );
        Ok(())
    }

    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::Digits { digits, .. } if self.json => {
                self.emit(json!({"event": "digits", "digits": digits}));
            }
            Notice::OtherAccount { account_hint } if self.json => {
                self.emit(json!({"event": "other_account", "account_hint": account_hint}));
            }
            Notice::Relayed if self.json => {
                self.emit(json!({"event": "relayed"}));
            }
            _ if self.json => {}
            Notice::OtherAccount { account_hint } => {
                let hint = printable(&account_hint);
                self.screen.say(format!("This browser is known for another account than {hint}."));
                self.screen.say("Press Enter if that is yours, or Ctrl-C if someone else scanned.");
            }
            Notice::Relayed => {
                let warning = "WARNING: the first page was probably a fake. It got nothing.";
                self.screen.say(style(warning).red().bold());
            }
            Notice::Digits { digits, account_hint } => {
                let hint = printable(&account_hint);
                let digits = style(digits).bold().cyan();
                self.screen.say(format!("The app logged in as {hint}. Not you? Press Ctrl-C."));
                self.screen.say(format!("Type these digits in the app: {digits}"));
                self.await_step(
                    "Waiting for your approval…",
                    "Press Enter once you have approved.",
                );
            }
            Notice::AddressFirst => {
                self.screen.say("One more step: do as the app says. The digits come after that.");
                self.await_step(
                    "Waiting for the app…",
                    "Press Enter once the app asks for digits.",
                );
            }
            Notice::NotYet => self.screen.say("Finish in the app first, then press Enter."),
            Notice::Retrying => self.screen.wait("The service does not answer. Trying again…"),
            _ => {}
        }
    }

    async fn act(&mut self, can_press: bool) -> Act {
        if !can_press {
            interrupted().await;
            return Act::Cancel;
        }
        match self.keyboard.line().await {
            Some(_) => Act::Press,
            None => Act::Cancel,
        }
    }
}

fn advice(error: &Error) -> &'static str {
    match error.code() {
        "contested" => " Someone may have seen your screen. Run the command again for a new code.",
        "expired" | "locked" | "denied" => " Run the command again for a new code.",
        "no_path" => " Use --login-path, --claim-path, --approve-path and --finalize-path.",
        _ => "",
    }
}

/// Writes a regular file atomically, so that a program that watches for the file never reads half
/// of it.
fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Renaming would replace a device or a symbolic link, which the caller meant to write through.
    if path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, contents);
    }
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let mut file = tempfile::NamedTempFile::new_in(folder.unwrap_or(Path::new(".")))
        .map_err(|error| io::Error::from(error.kind()))?;
    file.write_all(contents)?;
    file.persist(path)?;
    Ok(())
}
