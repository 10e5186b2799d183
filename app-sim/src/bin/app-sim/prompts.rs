//! The app's screens, as questions in a terminal or lines on standard input.

use std::{
    fmt::Display,
    io::{IsTerminal, stdin},
};

use anyhow::{anyhow, bail};
use app_sim::{Decision, Error, Notice, Person};
use async_trait::async_trait;
use console::style;
use crosslogin_protocol::{Digits, Origin, confirmation::Confirmation, text::printable};
use crosslogin_sim_kit::terminal::{Keyboard, Screen, interrupted};
use dialoguer::{Confirm, Password, Select};

const ASK_DIGITS: &str = "The two digits that the browser shows, or \"no\" to refuse: ";

pub(crate) struct Prompts {
    screen: Screen,
    keyboard: Keyboard,
    pub(crate) interactive: bool,
    yes: bool,
    account: Option<String>,
    pub(crate) my_computer: bool,
    pub(crate) confirms_action: bool,
    claimed: bool,
    asking_digits: bool,
    /// Why the login was declined, when the person never got to answer.
    decline_reason: Option<String>,
}

impl Prompts {
    pub(crate) fn new(yes: bool, account: Option<String>) -> Self {
        Self {
            screen: Screen::default(),
            keyboard: Keyboard::default(),
            interactive: stdin().is_terminal() && console::user_attended_stderr(),
            yes,
            account,
            my_computer: false,
            confirms_action: false,
            claimed: false,
            asking_digits: false,
            decline_reason: None,
        }
    }

    pub(crate) fn say(&mut self, line: impl Display) {
        self.screen.say(line);
    }

    pub(crate) fn done(&mut self, message: impl Display) {
        self.screen.say(format!("{} {message}", style("✓").green()));
    }

    /// Fails unless the person agrees.
    pub(crate) async fn require_confirmation(&mut self, question: String) -> anyhow::Result<()> {
        if !self.agrees(question).await {
            bail!("You did not confirm, so nothing was changed. In a script, pass --yes.");
        }
        Ok(())
    }

    /// Reads a secret without echo, or from standard input in a script. A secret is never a
    /// command-line argument, which other users could read.
    pub(crate) async fn secret(&mut self, label: &str, twice: bool) -> Option<String> {
        if !self.interactive {
            return self.keyboard.line().await.filter(|line| !line.is_empty());
        }
        let prompt = Password::new().with_prompt(label);
        if twice { prompt.with_confirmation("Again", "They differ.") } else { prompt }
            .interact()
            .ok()
    }

    pub(crate) async fn new_password(&mut self, label: &str) -> anyhow::Result<String> {
        let typed = self.secret(label, true).await.filter(|password| password.chars().count() >= 8);
        typed.ok_or_else(|| {
            anyhow!(
                "Give a {} of at least 8 characters, on standard input in a script.",
                label.to_lowercase()
            )
        })
    }

    pub(crate) fn finish(
        &mut self,
        outcome: Result<(), Error>,
        success: &str,
    ) -> anyhow::Result<()> {
        let Err(error) = outcome else {
            self.done(success);
            return Ok(());
        };
        if self.claimed {
            self.screen.say("");
        }
        if error.code() == "contested" {
            let warning = "WARNING: this login is contested. Someone else saw its code.";
            self.screen.say(style(warning).red().bold());
        }
        Err(match self.decline_reason.take() {
            Some(decline_reason) => anyhow!(decline_reason),
            None => anyhow!("{error}{}", advice(&error)),
        })
    }

    fn choose(&mut self, accounts: &[&str]) -> Option<usize> {
        let names: Vec<String> = accounts.iter().map(|name| printable(name)).collect();
        let choice = match &self.account {
            Some(wanted) => accounts.iter().position(|name| name == wanted),
            None if accounts.len() == 1 => Some(0),
            None if self.interactive => {
                let list = Select::new().with_prompt("Which account?").items(&names);
                return list.default(0).interact_opt().ok().flatten();
            }
            None => None,
        };
        if choice.is_none() {
            let names = names.join(", ");
            self.decline_reason = Some(format!("Choose with --account from: {names}."));
        }
        choice
    }

    async fn agrees(&mut self, question: String) -> bool {
        if self.yes {
            return true;
        }
        if self.interactive {
            let confirm = Confirm::new().with_prompt(question).default(false);
            let answer = confirm.wait_for_newline(true).interact();
            // dialoguer leaves the cursor hidden when it is interrupted.
            let _ = console::Term::stderr().show_cursor();
            return answer.unwrap_or(false);
        }
        self.screen.say(format!("{question} [y/N]"));
        let Some(answer) = self.keyboard.line().await else {
            let advice = "Nobody confirmed, so nothing was signed. In a script, pass --yes.";
            self.decline_reason = Some(advice.into());
            return false;
        };
        matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
    }

    fn ask_digits(&mut self) {
        self.asking_digits = true;
        self.screen.prompt(ASK_DIGITS);
        if !self.interactive {
            self.screen.say("");
        }
    }
}

#[async_trait]
impl Person for Prompts {
    async fn password(&mut self) -> Option<String> {
        self.secret("Password", false).await
    }

    async fn confirm(
        &mut self,
        origin: &Origin,
        name: Option<&str>,
        accounts: &[&str],
    ) -> Option<usize> {
        let host = style(origin.host()).bold();
        self.screen.say(format!("This is a login to {host}"));
        if let Some(name) = name {
            self.screen.say(format!("The site calls itself “{}”.", printable(name)));
        }
        self.screen.say("Go on only if you started this login yourself, just now.");
        let choice = self.choose(accounts)?;
        let question = format!("Log in to {host} as {}?", printable(accounts[choice]));
        self.agrees(question).await.then_some(choice)
    }

    async fn confirm_action(&mut self, confirmation: &Confirmation) -> bool {
        self.confirms_action = true;
        self.screen.say(match &confirmation.application {
            Some(name) => format!("This is no login. {} asks you to confirm:", printable(name)),
            None => "This is no login. The service asks you to confirm:".into(),
        });
        for line in &confirmation.text {
            self.screen.say(format!("  {}", style(printable(line)).bold()));
        }
        self.agrees("Confirm this action?".into()).await
    }

    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::Application(name) => {
                self.screen.say(format!("The browser is logging in to {}.", printable(&name)));
            }
            Notice::Borrowed => {
                self.screen.say("The session is borrowed. `app-sim log-out` ends it.")
            }
            Notice::RemoteLogoutNotSaved(reason) => {
                let warning = format!("This app cannot log that browser out later. {reason}");
                self.screen.say(style(warning).yellow());
            }
            Notice::Authenticated(account) => {
                self.done(format!("Authenticated as {}.", printable(&account.name)));
                self.screen.wait("Wait for the browser to show two digits…");
            }
            Notice::Claimed(browser) => {
                self.claimed = true;
                let place = match browser.same_network {
                    true => style("on this network"),
                    false => style("not known to be on this network").yellow(),
                };
                let description = style(printable(&browser.description)).bold();
                self.screen.say(format!("Claimed by: {description}, {place}."));
                self.ask_digits();
            }
            Notice::JoinNetwork => {
                self.screen.say("Join the browser's network, and the login goes on by itself. Never join a network that a page names.");
                self.screen.say("If you cannot:");
            }
            Notice::Address(address) => {
                self.screen.say("That browser is a stranger. Open a new tab in it, and type this in the address bar:");
                self.screen.say(format!("  {}", style(address).bold().cyan()));
                self.screen.say("Never type it into a page, and tell it to nobody.");
                self.screen.wait("Waiting for the browser to open it…");
            }
            Notice::Relayed => {
                let warning = "WARNING: the first page was probably a fake. It got nothing. Use the new tab's digits.";
                self.screen.say(style(warning).red().bold());
            }
            Notice::TooEarly => {
                self.screen.wait("Not yet: wait for the browser to show two digits…")
            }
            Notice::WrongDigits { attempts_left } => {
                let warning = format!("Wrong digits. Attempts left: {attempts_left}.");
                self.screen.say(style(warning).yellow());
                self.ask_digits();
            }
            // A spinner would write over the question, which can still be answered.
            Notice::Retrying if self.asking_digits => {}
            Notice::Retrying => self.screen.wait("The service does not answer. Trying again…"),
            _ => {}
        }
    }

    async fn decide(&mut self) -> Decision {
        // A script's line of digits stays unread until a browser has claimed the login.
        if !self.claimed && !self.interactive {
            interrupted().await;
            return Decision::Deny;
        }
        loop {
            let Some(line) = self.keyboard.line().await else {
                self.decline_reason =
                    Some("No digits were given, so the login was refused.".into());
                return Decision::Deny;
            };
            self.asking_digits = false;
            match (Digits::typed(&line), line.trim().to_lowercase().as_str()) {
                (Ok(digits), _) => {
                    return Decision::Approve { digits, allow_enrolment: self.my_computer };
                }
                (_, "n" | "no" | "deny") => return Decision::Deny,
                _ if !self.claimed => {}
                _ => {
                    self.screen.say("That is not two digits, such as 07. No attempt was lost.");
                    self.ask_digits();
                }
            }
        }
    }
}

fn advice(error: &Error) -> &'static str {
    match error.code() {
        "contested" => " Start again where nobody can see your screen.",
        "expired" | "locked" | "cancelled" => " Start again in the browser for a new code.",
        "slow_down" => " Wait a minute, and scan again.",
        "no_credential" => " If this is the site you meant, sign up first with `app-sim register`.",
        _ => "",
    }
}
