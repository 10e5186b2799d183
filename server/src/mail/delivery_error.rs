//! Classifies failed deliveries, which decides whether and when an email is retried.

use crosslogin_protocol::text::printable;
use lettre::transport::smtp;

/// A longer word in a mail server's reply is redacted, because it may quote the secret of a link.
const LONGEST_WORD: usize = 24;
/// Where the status codes say too little, these phrases show what a rejection is about.
const ABOUT_US: &str = "sender|quota|relay|authent|helo|client host";
const ABOUT_THE_RECIPIENT: &str = "no such|unknown user|user unknown|unknown recipient|\
    invalid recipient|invalid mailbox|invalid address|mailbox unavailable|mailbox not found|\
    does not exist|unrouteable";
const ABOUT_THE_CONTENT: &str = "spam|virus|too large|too big|message size";

pub(crate) struct Undelivered {
    pub(crate) reason: String,
    pub(super) fault: Fault,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    /// The mail server would take no email now. The failure does not count as an attempt for this
    /// email.
    Server,
    /// This email may be delivered later, and other emails may be delivered now.
    Passing,
    /// The whole email was transmitted without a reply, so it may have been delivered.
    Unanswered,
    /// This email can never be delivered.
    Lasting,
}

/// The SMTP step that failed: `RCPT TO`, or the message itself. Before these steps, the mail server
/// knows nothing about the particular email.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    Recipient,
    Content,
}

impl Undelivered {
    pub(super) fn new(fault: Fault, reason: impl ToString) -> Self {
        let reason = printable(&reason.to_string());
        let in_word =
            |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
        let words = reason.split_inclusive(|character| !in_word(character));
        let reason = words.map(|word| if word.len() > LONGEST_WORD { "…" } else { word }).collect();
        Self { reason, fault }
    }

    pub(super) fn at(stage: Stage, error: &smtp::Error) -> Self {
        let text = std::error::Error::source(error).map(ToString::to_string).unwrap_or_default();
        let if_silent = if stage == Stage::Content { Fault::Unanswered } else { Fault::Passing };
        let fault = error.status().map_or(if_silent, |code| judge(stage, code.into(), &text));
        Self::new(fault, error)
    }

    pub(super) fn is_about_us(&self) -> bool {
        self.fault != Fault::Lasting && says(&self.reason, ABOUT_US)
    }
}

/// Classifies a rejection by its SMTP reply code, and by the enhanced status code (RFC 3463) with
/// which its text may start. In doubt the email is kept, because a relay may reject a sender or
/// enforce a quota this late, and an operator can fix that.
fn judge(stage: Stage, code: u16, text: &str) -> Fault {
    let first = text.split(' ').next().unwrap_or_default();
    let finer: Vec<u16> = first.split('.').map_while(|part| part.parse().ok()).collect();
    let lasting = match (code, &finer[..], stage) {
        (..=499, ..) | (_, [5, 1, 7 | 8], _) => false,
        _ if says(text, "sender") => false,
        // These codes blame the recipient's email address, the mailbox, the content or the size.
        (_, [5, 1, 1 | 2 | 3 | 6 | 10] | [5, 2, 1 | 3] | [5, 6, _] | [5, 3 | 4, 4], _) => true,
        _ if says(text, ABOUT_US) => false,
        (.., Stage::Recipient) => code == 501 || says(text, ABOUT_THE_RECIPIENT),
        (.., Stage::Content) => says(text, ABOUT_THE_CONTENT),
    };
    if lasting { Fault::Lasting } else { Fault::Passing }
}

/// Returns whether `text` has one of the phrases, which `|` separates. Quoted email addresses are
/// ignored, because they can contain any word.
fn says(text: &str, signs: &str) -> bool {
    let words = Vec::from_iter(text.split(' ').filter(|word| !word.contains('@')));
    let words = words.join(" ").to_lowercase();
    signs.split('|').any(|phrase| words.contains(phrase))
}

#[cfg(test)]
mod tests {
    use super::{Fault::*, Stage::*, *};

    #[test]
    fn a_mail_is_given_up_only_for_what_is_its_own() {
        for (stage, code, text, fault) in [
            (Recipient, 501, "5.1.3 Bad recipient address syntax", Lasting),
            (Recipient, 550, "5.1.1 User unknown in relay recipient table", Lasting),
            (Recipient, 550, "No such user", Lasting),
            (Recipient, 556, "5.1.10 Null MX", Lasting),
            (Content, 552, "5.3.4 Message size exceeds fixed limit", Lasting),
            (Content, 554, "5.7.1 Spam", Lasting),
            (Recipient, 450, "4.2.0 Greylisted", Passing),
            (Recipient, 552, "5.2.2 Mailbox full", Passing),
            (Recipient, 554, "5.7.1 Client host rejected: Access denied", Passing),
            (Recipient, 550, "relay not permitted", Passing),
            (Recipient, 550, "5.1.8 Domain not found", Passing),
            (Recipient, 530, "5.7.0 Log in first", Passing),
            (Content, 550, "5.4.5 Too many today", Passing),
            (Content, 554, "Message rejected: Email address is not verified", Passing),
            (Recipient, 421, "4.3.2 Shutting down", Passing),
            (Recipient, 550, "5.1.90 You have reached your daily limit", Passing),
            (Recipient, 550, "Access denied - Invalid HELO name", Passing),
            (Recipient, 550, "5.1.0 <a@b.example>: Sender address rejected: User unknown", Passing),
            (Recipient, 553, "that domain isn't in my list of allowed rcpthosts", Passing),
            (Content, 554, "Message rejected: Sending paused for this account", Passing),
            (Recipient, 501, "5.7.1 Relaying denied", Passing),
            (Recipient, 501, "5.1.7 Invalid address", Passing),
            (Recipient, 550, "5.7.1 Mailbox unavailable: authenticate first", Passing),
            (Content, 550, "5.7.1 Client host listed at zen.spamhaus.org", Passing),
            (Content, 554, "5.6.0 Message content rejected", Lasting),
            (Content, 552, "Message size exceeds maximum permitted", Lasting),
            (Recipient, 553, "Invalid address syntax", Lasting),
            (Recipient, 550, "No such person at this address", Lasting),
            (Recipient, 550, "<sender@b.example>: no such user", Lasting),
        ] {
            assert_eq!(judge(stage, code, text), fault, "{code} {text}");
        }
    }
}
