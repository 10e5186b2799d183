//! Classifies failed deliveries, which decides whether and when an email is retried.

use crosslogin_protocol::text::printable;
use lettre::transport::smtp;

/// A longer word in a mail server's reply is redacted, because it may quote the secret of a link.
const LONGEST_WORD: usize = 24;
/// Where the status codes say too little, these phrases show what a rejection is about.
const ABOUT_THE_SENDER: &str = "sender|quota|relay|authent|helo|client host";
const ABOUT_THE_RECIPIENT: &str = "no such|unknown user|user unknown|unknown recipient|\
    invalid recipient|invalid mailbox|invalid address|mailbox unavailable|mailbox not found|\
    does not exist|unrouteable";
const ABOUT_THE_CONTENT: &str = "spam|virus|too large|too big|message size";

pub(crate) struct DeliveryError {
    pub(crate) reason: String,
    pub(super) kind: FailureKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FailureKind {
    /// The mail server would take no email now. The failure does not count as an attempt for this
    /// email.
    Server,
    /// This email may be delivered later, and other emails may be delivered now.
    Transient,
    /// The whole email was transmitted without a reply, so it may have been delivered.
    Unanswered,
    /// This email can never be delivered.
    Permanent,
}

/// The SMTP step that failed: `RCPT TO`, or the message itself. Before these steps, the mail server
/// knows nothing about the particular email.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SmtpStep {
    Recipient,
    Content,
}

impl DeliveryError {
    pub(super) fn new(kind: FailureKind, reason: impl ToString) -> Self {
        let reason = printable(&reason.to_string());
        let in_word =
            |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
        let words = reason.split_inclusive(|character| !in_word(character));
        let reason = words.map(|word| if word.len() > LONGEST_WORD { "…" } else { word }).collect();
        Self { reason, kind }
    }

    pub(super) fn at(step: SmtpStep, error: &smtp::Error) -> Self {
        let text = std::error::Error::source(error).map(ToString::to_string).unwrap_or_default();
        let if_silent = if step == SmtpStep::Content {
            FailureKind::Unanswered
        } else {
            FailureKind::Transient
        };
        let kind = error.status().map_or(if_silent, |code| classify(step, code.into(), &text));
        Self::new(kind, error)
    }

    pub(super) fn is_about_the_sender(&self) -> bool {
        self.kind != FailureKind::Permanent && mentions(&self.reason, ABOUT_THE_SENDER)
    }
}

/// Classifies a rejection by its SMTP reply code, and by the enhanced status code (RFC 3463) with
/// which its text may start. In doubt the email is kept, because a relay may reject a sender or
/// enforce a quota this late, and an operator can fix that.
fn classify(step: SmtpStep, code: u16, text: &str) -> FailureKind {
    let first = text.split(' ').next().unwrap_or_default();
    let enhanced: Vec<u16> = first.split('.').map_while(|part| part.parse().ok()).collect();
    let is_permanent = match (code, &enhanced[..], step) {
        (..=499, ..) | (_, [5, 1, 7 | 8], _) => false,
        _ if mentions(text, "sender") => false,
        // These codes blame the recipient's email address, the mailbox, the content or the size.
        (_, [5, 1, 1 | 2 | 3 | 6 | 10] | [5, 2, 1 | 3] | [5, 6, _] | [5, 3 | 4, 4], _) => true,
        _ if mentions(text, ABOUT_THE_SENDER) => false,
        (.., SmtpStep::Recipient) => code == 501 || mentions(text, ABOUT_THE_RECIPIENT),
        (.., SmtpStep::Content) => mentions(text, ABOUT_THE_CONTENT),
    };
    if is_permanent { FailureKind::Permanent } else { FailureKind::Transient }
}

/// Returns whether `text` has one of the phrases, which `|` separates. Quoted email addresses are
/// ignored, because they can contain any word.
fn mentions(text: &str, phrases: &str) -> bool {
    let words = Vec::from_iter(text.split(' ').filter(|word| !word.contains('@')));
    let words = words.join(" ").to_lowercase();
    phrases.split('|').any(|phrase| words.contains(phrase))
}

#[cfg(test)]
mod tests {
    use super::{FailureKind::*, SmtpStep::*, *};

    #[test]
    fn a_mail_is_given_up_only_for_what_is_its_own() {
        for (step, code, text, kind) in [
            (Recipient, 501, "5.1.3 Bad recipient address syntax", Permanent),
            (Recipient, 550, "5.1.1 User unknown in relay recipient table", Permanent),
            (Recipient, 550, "No such user", Permanent),
            (Recipient, 556, "5.1.10 Null MX", Permanent),
            (Content, 552, "5.3.4 Message size exceeds fixed limit", Permanent),
            (Content, 554, "5.7.1 Spam", Permanent),
            (Recipient, 450, "4.2.0 Greylisted", Transient),
            (Recipient, 552, "5.2.2 Mailbox full", Transient),
            (Recipient, 554, "5.7.1 Client host rejected: Access denied", Transient),
            (Recipient, 550, "relay not permitted", Transient),
            (Recipient, 550, "5.1.8 Domain not found", Transient),
            (Recipient, 530, "5.7.0 Log in first", Transient),
            (Content, 550, "5.4.5 Too many today", Transient),
            (Content, 554, "Message rejected: Email address is not verified", Transient),
            (Recipient, 421, "4.3.2 Shutting down", Transient),
            (Recipient, 550, "5.1.90 You have reached your daily limit", Transient),
            (Recipient, 550, "Access denied - Invalid HELO name", Transient),
            (
                Recipient,
                550,
                "5.1.0 <a@b.example>: Sender address rejected: User unknown",
                Transient,
            ),
            (Recipient, 553, "that domain isn't in my list of allowed rcpthosts", Transient),
            (Content, 554, "Message rejected: Sending paused for this account", Transient),
            (Recipient, 501, "5.7.1 Relaying denied", Transient),
            (Recipient, 501, "5.1.7 Invalid address", Transient),
            (Recipient, 550, "5.7.1 Mailbox unavailable: authenticate first", Transient),
            (Content, 550, "5.7.1 Client host listed at zen.spamhaus.org", Transient),
            (Content, 554, "5.6.0 Message content rejected", Permanent),
            (Content, 552, "Message size exceeds maximum permitted", Permanent),
            (Recipient, 553, "Invalid address syntax", Permanent),
            (Recipient, 550, "No such person at this address", Permanent),
            (Recipient, 550, "<sender@b.example>: no such user", Permanent),
        ] {
            assert_eq!(classify(step, code, text), kind, "{code} {text}");
        }
    }
}
