//! The two simulators, each running by itself while a test plays the person.

use std::io;

use app_sim::{Decision, Phone};
use async_trait::async_trait;
use browser_sim::{Act, Options, Session};
use crosslogin_protocol::{Digits, Link, Origin, message::ClaimingBrowser};
use tokio::{
    sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel},
    task::JoinHandle,
};

use super::soon;

/// Returns a person who confirms, and does nothing more.
pub(crate) fn confirming() -> impl app_sim::Person {
    Script::<app_sim::Notice, Decision>::new(unbounded_channel().0).0
}

/// A running browser-sim.
pub(crate) struct Tab {
    pub(crate) link: Link,
    notices: UnboundedReceiver<browser_sim::Notice>,
    acts: UnboundedSender<Act>,
    task: JoinHandle<Result<Session, browser_sim::Error>>,
}

impl Tab {
    pub(super) async fn open(options: Options) -> Self {
        Self::try_open(options).await.unwrap()
    }

    /// Returns the error code if the browser stops before it shows a link.
    pub(crate) async fn try_open(options: Options) -> Result<Self, &'static str> {
        let (links, mut shown) = unbounded_channel();
        let (mut person, notices, acts) = Script::new(links);
        let task = tokio::spawn(async move { browser_sim::login(&options, &mut person).await });
        match soon("a link", shown.recv()).await {
            Some(link) => Ok(Self { link, notices, acts, task }),
            None => Err(task.await.unwrap().unwrap_err().code()),
        }
    }

    pub(crate) async fn notice(&mut self) -> browser_sim::Notice {
        soon("the browser", self.notices.recv()).await.expect("the browser has stopped")
    }

    pub(crate) async fn digits(&mut self) -> String {
        match self.notice().await {
            browser_sim::Notice::Digits { digits, .. } => digits.to_string(),
            other => panic!("the browser shows {other:?} instead of digits"),
        }
    }

    pub(crate) fn press(&self) {
        self.acts.send(Act::Press).unwrap();
    }

    pub(crate) fn cancel(&self) {
        self.acts.send(Act::Cancel).unwrap();
    }

    pub(crate) async fn session(self) -> Session {
        soon("the browser's session", self.task).await.unwrap().unwrap()
    }

    pub(crate) async fn failure_without_digits(mut self) -> &'static str {
        assert_eq!(soon("the browser to stop", self.notices.recv()).await, None);
        self.failure().await
    }

    pub(crate) async fn failure(self) -> &'static str {
        soon("the browser to fail", self.task).await.unwrap().unwrap_err().code()
    }
}

/// A running app-sim, whose person confirms every service.
pub(crate) struct App {
    notices: UnboundedReceiver<app_sim::Notice>,
    decisions: UnboundedSender<Decision>,
    task: JoinHandle<Result<(), app_sim::Error>>,
}

impl App {
    /// Reads the tab's QR code from its pixels, and waits until the app has authenticated.
    pub(crate) async fn scan(phone: &Phone, tab: &Tab) -> Self {
        let link = app_sim::camera::scan(browser_sim::qr::png(&tab.link).unwrap()).unwrap();
        let mut app = Self::open(phone, &link);
        app.authenticated().await;
        app
    }

    pub(crate) fn open(phone: &Phone, link: &Link) -> Self {
        let (mut person, notices, decisions) = Script::new(unbounded_channel().0);
        let phone = phone.clone();
        let link = link.clone();
        let task = tokio::spawn(async move { phone.log_in(&link, &mut person).await.map(drop) });
        Self { notices, decisions, task }
    }

    pub(crate) async fn notice(&mut self) -> app_sim::Notice {
        match soon("the app", self.notices.recv()).await {
            Some(notice) => notice,
            None => panic!("the app has stopped: {:?}", (&mut self.task).await),
        }
    }

    pub(crate) async fn authenticated(&mut self) {
        let notice = self.notice().await;
        assert!(matches!(notice, app_sim::Notice::Authenticated(_)), "{notice:?}");
    }

    pub(crate) async fn claimed(&mut self) -> ClaimingBrowser {
        match self.notice().await {
            app_sim::Notice::Claimed(browser) => browser,
            other => panic!("the app shows {other:?} instead of a claim"),
        }
    }

    pub(crate) fn types(&self, digits: &str) {
        // An app that has stopped takes no input, and its outcome says why.
        let _ = self.decisions.send(Decision::Approve {
            digits: Digits::typed(digits).unwrap(),
            allow_enrolment: false,
        });
    }

    pub(crate) fn deny(&self) {
        self.decisions.send(Decision::Deny).unwrap();
    }

    pub(crate) async fn approved(self) {
        soon("the app's approval", self.task).await.unwrap().unwrap();
    }

    pub(crate) async fn failure(self) -> &'static str {
        soon("the app to fail", self.task).await.unwrap().unwrap_err().code()
    }
}

/// A person who passes on what they see, and does what they are told.
struct Script<Notice, Action> {
    links: UnboundedSender<Link>,
    notices: UnboundedSender<Notice>,
    actions: UnboundedReceiver<Action>,
}

impl<Notice, Action> Script<Notice, Action> {
    fn new(
        links: UnboundedSender<Link>,
    ) -> (Self, UnboundedReceiver<Notice>, UnboundedSender<Action>) {
        let (notices, seen) = unbounded_channel();
        let (orders, actions) = unbounded_channel();
        (Self { links, notices, actions }, seen, orders)
    }

    async fn next_action(&mut self) -> Action {
        match self.actions.recv().await {
            Some(action) => action,
            None => std::future::pending().await,
        }
    }
}

#[async_trait]
impl browser_sim::Person for Script<browser_sim::Notice, Act> {
    fn show_link(&mut self, link: &Link) -> io::Result<()> {
        self.links.send(link.clone()).map_err(io::Error::other)
    }

    fn notice(&mut self, notice: browser_sim::Notice) {
        let _ = self.notices.send(notice);
    }

    async fn act(&mut self, _: bool) -> Act {
        self.next_action().await
    }
}

#[async_trait]
impl app_sim::Person for Script<app_sim::Notice, Decision> {
    async fn password(&mut self) -> Option<String> {
        Some(super::PASSWORD.into())
    }

    async fn confirm(&mut self, _: &Origin, _: Option<&str>, _: &[&str]) -> Option<usize> {
        Some(0)
    }

    fn notice(&mut self, notice: app_sim::Notice) {
        let _ = self.notices.send(notice);
    }

    async fn decide(&mut self) -> Decision {
        self.next_action().await
    }
}
