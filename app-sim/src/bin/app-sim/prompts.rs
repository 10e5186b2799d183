//! The app's screens, as questions in a terminal or lines on standard input.

use std::io::{IsTerminal, stdin};

use anyhow::{anyhow, bail};
use app_sim::{Decision, Entry, Error, Notice, Person, Phone};
use async_trait::async_trait;
use console::style;
use crosslogin_protocol::{Digits, Link, Origin, message::Account, text::printable};
use crosslogin_sim_kit::terminal::{Keyboard, Screen, interrupted};
use dialoguer::{Confirm, Select};

const ASK_DIGITS: &str = "The two digits that the browser shows, or \"no\" to refuse: ";

pub(crate) struct Prompts {
    screen: Screen,
    keyboard: Keyboard,
    interactive: bool,
    yes: bool,
    pub(crate) account: Option<String>,
    pub(crate) my_computer: bool,
    claimed: bool,
    /// Why the login was declined, when the person never got to answer.
    obstacle: Option<String>,
}

impl Prompts {
    pub(crate) fn new(yes: bool) -> Self {
        Self {
            screen: Screen::default(),
            keyboard: Keyboard::default(),
            interactive: stdin().is_terminal() && console::user_attended_stderr(),
            yes,
            account: None,
            my_computer: false,
            claimed: false,
            obstacle: None,
        }
    }

    pub(crate) async fn register(
        &mut self,
        phone: &Phone,
        origin: &Origin,
        entry: Entry<'_>,
    ) -> anyhow::Result<()> {
        let host = style(origin.host()).bold();
        let question = format!("Make a passkey at {host}?");
        if self.interactive && !self.agrees(question).await {
            bail!("You did not confirm, so no passkey was made.");
        }
        self.screen.wait("Signing up…");
        let name = printable(&phone.register(origin, entry).await?.name);
        self.done(format!("Registered {} at {host}.", style(name).bold()));
        Ok(())
    }

    pub(crate) fn finish(&mut self, outcome: Result<Account, Error>) -> anyhow::Result<()> {
        let error = match outcome {
            Ok(_) => {
                self.done("Approved. The browser can now finish logging in.".into());
                return Ok(());
            }
            Err(error) => error,
        };
        if self.claimed {
            self.screen.say("");
        }
        if error.code() == "contested" {
            let warning = "WARNING: this login is contested. Someone else saw its code.";
            self.screen.say(style(warning).red().bold());
        }
        Err(match self.obstacle.take() {
            Some(obstacle) => anyhow!(obstacle),
            None => anyhow!("{error}{}", way_on(&error)),
        })
    }

    fn done(&mut self, message: String) {
        self.screen.say(format!("{} {message}", style("✓").green()));
    }

    fn choose(&mut self, accounts: &[&str]) -> Option<usize> {
        let names: Vec<String> = accounts.iter().map(|it| printable(it)).collect();
        let choice = match &self.account {
            Some(wanted) => accounts.iter().position(|it| it == wanted),
            None if accounts.len() == 1 => Some(0),
            None if self.interactive => {
                let list = Select::new().with_prompt("Which account?").items(&names);
                return list.default(0).interact_opt().ok().flatten();
            }
            None => None,
        };
        if choice.is_none() {
            let names = names.join(", ");
            self.obstacle = Some(format!("Choose with --account from: {names}."));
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
            self.obstacle = Some(advice.into());
            return false;
        };
        matches!(answer.to_lowercase().as_str(), "y" | "yes")
    }

    fn ask_digits(&mut self) {
        self.screen.prompt(ASK_DIGITS);
        if !self.interactive {
            self.screen.say("");
        }
    }
}

#[async_trait]
impl Person for Prompts {
    async fn confirm(&mut self, link: &Link, accounts: &[&str]) -> Option<usize> {
        let host = style(link.origin.host()).bold();
        self.screen.say(format!("A browser asks to log in to {host}"));
        if let Some(name) = &link.name {
            self.screen.say(format!("The site calls itself “{}”.", printable(name.as_str())));
        }
        self.screen.say("Go on only if you started this login yourself, just now.");
        let choice = self.choose(accounts)?;
        let question = format!("Log in to {host} as {}?", printable(accounts[choice]));
        self.agrees(question).await.then_some(choice)
    }

    fn notice(&mut self, notice: Notice) {
        match notice {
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
            Notice::TooEarly => {
                self.screen.wait("Not yet: wait for the browser to show two digits…")
            }
            Notice::WrongDigits { attempts_left } => {
                let warning = format!("Wrong digits. Attempts left: {attempts_left}.");
                self.screen.say(style(warning).yellow());
                self.ask_digits();
            }
            Notice::Retrying => self.screen.wait("The service does not answer. Trying again…"),
            _ => {}
        }
    }

    async fn decide(&mut self) -> Decision {
        // A script's line is kept until there is a claim for it to approve.
        if !self.claimed && !self.interactive {
            interrupted().await;
            return Decision::Deny;
        }
        loop {
            let Some(line) = self.keyboard.line().await else {
                self.obstacle = Some("No digits were given, so the login was refused.".into());
                return Decision::Deny;
            };
            match (Digits::typed(&line), line.to_lowercase().as_str()) {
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

fn way_on(error: &Error) -> &'static str {
    match error.code() {
        "contested" => " Start again where nobody can see your screen.",
        "expired" | "locked" | "cancelled" => " Start again in the browser for a new code.",
        "no_passkey" => " If this is the site you meant, sign up first with `app-sim register`.",
        _ => "",
    }
}
