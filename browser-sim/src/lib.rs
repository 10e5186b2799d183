//! The browser role of Crosslogin, without a browser.
//!
//! [`login`] runs one login over HTTP, and shows it to a [`Person`]. It knows nothing of the app,
//! the method or the service
//!
//! From 0.3.0 on, this library is private: it is not for use outside this project. What 0.1.0 and
//! 0.2.0 released keeps working.

mod profile;
pub mod qr;

use std::sync::Arc;

use async_trait::async_trait;
use cookie::Cookie;
use crosslogin_protocol::{
    Address, ClaimToken, Clock, Digits, Link, Origin, SameOriginPath,
    borrowed::Borrowed,
    browser::{Browser, Event, Finalized, Plan},
    exchange::Failure,
    guard::KNOWN_COOKIE_SUFFIX,
    message::Account,
    pairing::Pairing,
    well_known::{self, Paths, WellKnown},
};
pub use crosslogin_protocol::{browser::Advance, message::Delivery};
use crosslogin_sim_kit::{FileError, Reply, Site, SystemClock};
use secrecy::SecretString;

pub use crate::profile::Profile;

const USER_AGENT: &str = concat!("browser-sim/", env!("CARGO_PKG_VERSION"));

/// What a page would pass to the browser. A path that is not given comes from the well-known file.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The service.
    pub origin: Origin,
    /// Where the app authenticates.
    pub login: Option<SameOriginPath>,
    /// Where the browser claims.
    pub claim: Option<SameOriginPath>,
    /// Where the app approves.
    pub approve: Option<SameOriginPath>,
    /// Where the browser gets its session.
    pub finalize: Option<SameOriginPath>,
    /// Whether the session is delivered as a cookie or as a bearer token.
    pub deliver: Delivery,
    /// Whether the login advances automatically or at the press of a button.
    pub advance: Advance,
    /// The pairings from the browser's [`Profile`].
    pub pairings: Vec<Pairing>,
    /// Where the cookies of relay protection are stored. Without a profile, the browser is never
    /// remembered.
    pub profile: Option<Profile>,
    /// Whether the [`Person`] is shown [`Notice::OtherAccount`], and answers it.
    pub asks: bool,
    /// Whether the [`Person`] is shown [`Notice::AddressFirst`], and the digits only afterwards.
    pub shows_address_first: bool,
    /// The system's monotonic clock, unless a test supplies another clock.
    pub clock: Arc<dyn Clock>,
}

impl Options {
    /// A login that advances by itself and ends in a cookie.
    pub fn new(origin: Origin) -> Self {
        Self {
            origin,
            login: None,
            claim: None,
            approve: None,
            finalize: None,
            deliver: Delivery::Cookie,
            advance: Advance::Auto,
            pairings: Vec::new(),
            profile: None,
            asks: false,
            shows_address_first: false,
            clock: Arc::new(SystemClock::default()),
        }
    }
}

/// Whoever sits at the browser: a terminal, or a test's script.
#[async_trait]
pub trait Person: Send {
    /// Shows the login link. An error ends the login.
    fn show_link(&mut self, link: &Link) -> std::io::Result<()>;

    /// Shows the login's progress.
    fn notice(&mut self, notice: Notice);

    /// Waits until the person acts. The future is dropped whenever the server answers first.
    async fn act(&mut self, can_press: bool) -> Act;
}

/// Something that the person should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The login is claimed.
    Digits {
        /// The digits to type in the app.
        digits: Digits,
        /// The account's name, partly masked.
        account_hint: String,
    },
    /// This browser is remembered, but for a different account. [`Act::Press`] continues the login.
    OtherAccount {
        /// The account's name, partly masked.
        account_hint: String,
    },
    /// A different browser had claimed the login, so the first page was probably a fake. The digits
    /// come next.
    Relayed,
    /// The person pressed the button before the app was ready.
    NotYet,
    /// A request failed and will be repeated.
    Retrying,
    /// The app shows a verification URL, and asks for no digits yet.
    AddressFirst,
}

/// What the person can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Act {
    /// Press the button of manual advance, or agree to log in to a different account.
    Press,
    /// Close the dialog.
    Cancel,
}

/// The session that a successful login yields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Session {
    /// Who is logged in.
    pub account: Account,
    /// The cookie as `name=value`, or the bearer token.
    pub credential: SecretString,
    /// With cookie delivery: the return path that the server chose.
    pub redirect: Option<Address>,
    /// The limits of the session, if the session is borrowed.
    pub borrowed: Option<Borrowed>,
}

/// Why a login did not succeed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The login itself failed.
    #[error(transparent)]
    Login(#[from] Failure),
    /// A path was not given, and the origin does not name it.
    #[error("The service has no {file}, so its {0} path must be given.", file = well_known::PATH)]
    NoPath(&'static str),
    /// The person could not be shown the login link.
    #[error("The QR code cannot be shown: {0}")]
    Show(std::io::Error),
    /// The profile could not be read or written.
    #[error(transparent)]
    Profile(#[from] FileError),
}

impl Error {
    /// The error code, for programs. It is the server's `error` if the server sent one.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Login(failure) => failure.code(),
            Self::NoPath(_) => "no_path",
            Self::Show(_) => "cannot_show",
            Self::Profile(_) => "profile",
        }
    }
}

/// Runs one login from start to end.
pub async fn login(options: &Options, person: &mut impl Person) -> Result<Session, Error> {
    let (site, plan, claim_token) = prepare(options, person).await?;
    let browser = Browser::new(plan, claim_token, options.clock.now());
    person.show_link(&browser.link()).map_err(Error::Show)?;
    let session = drive(browser, &site, options, person).await?;
    Ok(session.expect("only an address confirms"))
}

/// Opens the verification URL that an app shows, as a new tab would. `address` is the URL's path.
///
/// Returns `None` if this profile had claimed the login, which then continues where it began.
pub async fn open(
    options: &Options,
    address: SameOriginPath,
    person: &mut impl Person,
) -> Result<Option<Session>, Error> {
    let (site, plan, claim_token) = prepare(options, person).await?;
    let browser = Browser::at_address(plan, address, claim_token, options.clock.now());
    drive(browser, &site, options, person).await
}

async fn prepare(
    options: &Options,
    person: &mut impl Person,
) -> Result<(Site, Plan, ClaimToken), Error> {
    let site = Site::new(options.origin.clone(), USER_AGENT, options.clock.clone())?;
    let well_known = site.discover(|| person.notice(Notice::Retrying)).await?;
    let plan = plan(options, well_known.as_ref())?;
    Ok((site, plan, ClaimToken::random(&mut crosslogin_sim_kit::rng())))
}

async fn drive(
    mut browser: Browser,
    site: &Site,
    options: &Options,
    person: &mut impl Person,
) -> Result<Option<Session>, Error> {
    let Options { clock, origin, profile, .. } = options;
    let mut cancelled = false;
    loop {
        let call = browser.next_call().expect("the loop ends with the login");
        let cookie_header = profile.as_ref().map(|profile| profile.cookies(origin)).transpose()?;
        let headers = Vec::from_iter(
            cookie_header.filter(|value| !value.is_empty()).map(|value| ("cookie", value)),
        );
        let reply = tokio::select! {
            reply = site.perform_with(&call, &headers) => reply,
            act = person.act(browser.awaits_press()), if !cancelled => {
                cancelled = act == Act::Cancel;
                match act {
                    Act::Press => browser.press(clock.now()),
                    Act::Cancel => browser.cancel(clock.now()),
                }
                continue;
            }
        };
        let event = browser.receive(&reply.answer, clock.now());
        if let Some(profile) = profile {
            // The session cookie goes to the caller, and is not stored in the profile.
            let has_session = matches!(event, Some(Event::Done(Ok(_))));
            let mut to_store = cookies(&reply)
                .filter(|cookie| !has_session || is_remembered_browser_cookie(cookie));
            to_store.try_for_each(|cookie| profile.store_cookie(origin, &cookie))?;
        }
        person.notice(match event {
            Some(Event::Done(outcome)) => return session(outcome?, &reply).map(Some),
            Some(Event::Confirmed) => return Ok(None),
            Some(Event::Digits { digits, account_hint }) => Notice::Digits { digits, account_hint },
            Some(Event::OtherAccount { account_hint }) => Notice::OtherAccount { account_hint },
            Some(Event::Relayed) => Notice::Relayed,
            Some(Event::AddressFirst) => Notice::AddressFirst,
            Some(Event::NotYet) => Notice::NotYet,
            Some(Event::Retrying) => Notice::Retrying,
            _ => continue,
        });
    }
}

fn cookies(reply: &Reply) -> impl Iterator<Item = Cookie<'_>> {
    reply.headers("set-cookie").filter_map(|line| Cookie::parse(line).ok())
}

fn is_remembered_browser_cookie(cookie: &Cookie<'_>) -> bool {
    cookie.name().ends_with(KNOWN_COOKIE_SUFFIX)
}

fn plan(options: &Options, well_known: Option<&WellKnown>) -> Result<Plan, Error> {
    let listed = well_known.map(|file| &file.paths);
    let choose = |role, given: &Option<SameOriginPath>, listed: Option<&SameOriginPath>| {
        let path = given.as_ref().or(listed);
        path.cloned().ok_or(Error::NoPath(role))
    };
    let paths = Paths {
        login: choose("login", &options.login, listed.map(|paths| &paths.login))?,
        claim: choose("claim", &options.claim, listed.map(|paths| &paths.claim))?,
        approve: choose("approve", &options.approve, listed.map(|paths| &paths.approve))?,
        finalize: choose("finalize", &options.finalize, listed.map(|paths| &paths.finalize))?,
    };
    if let Some(file) = well_known {
        file.admits(&paths, options.deliver)?;
    }
    let name = well_known.map(|file| &file.name).filter(|name| !name.is_empty());
    let mut plan = Plan::new(options.origin.clone(), paths, options.deliver, options.advance);
    plan.name = name.and_then(|name| name.parse().ok());
    plan.pairings = options.pairings.clone();
    plan.asks = options.asks;
    plan.shows_address_first = options.shows_address_first;
    Ok(plan)
}

fn session(finalized: Finalized, reply: &Reply) -> Result<Session, Error> {
    let credential = match finalized.token {
        Some(token) => token.expose().to_owned(),
        // The other cookies are included, since a load balancer may add its own.
        None => cookies(reply)
            .enumerate()
            // The first cookie is the session's, even if a service gave it a name with the
            // remembered browser's suffix.
            .filter(|(index, cookie)| *index == 0 || !is_remembered_browser_cookie(cookie))
            .map(|(_, cookie)| cookie.stripped().to_string())
            .collect::<Vec<_>>()
            .join("; "),
    };
    if credential.is_empty() {
        return Err(Failure::Unreadable("no cookie came".into()).into());
    }
    Ok(Session {
        account: finalized.account,
        credential: credential.into(),
        redirect: finalized.redirect,
        borrowed: finalized.borrowed,
    })
}
