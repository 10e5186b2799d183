//! Driving the protocol's app role, from authentication to the person's decision.

use crosslogin_protocol::{
    Link,
    app::{App, Event},
    message::{Account, Authenticated},
};
use crosslogin_sim_kit::Site;

use crate::{Error, Notice, Person, Phone};

pub(crate) async fn run(
    site: &Site,
    phone: &Phone,
    link: &Link,
    authenticated: Authenticated,
    person: &mut impl Person,
) -> Result<Account, Error> {
    let account = authenticated.account.clone();
    let clock = &phone.clock;
    person.notice(Notice::Authenticated(account.clone()));
    let mut app = App::new(link, authenticated, clock.now());
    if phone.relay_protection {
        app = app.offering_to_join();
    }
    if phone.borrowed {
        app.borrow_browser();
    }
    let mut claimed_by = String::new();
    loop {
        let call = app.next_call().expect("the loop ends with the login");
        let reply = tokio::select! {
            reply = site.perform(&call) => reply,
            decision = person.decide(), if app.awaits_decision() => {
                app.decide(decision, clock.now());
                continue;
            }
        };
        let event = app.receive(&reply.answer, clock.now());
        if let Some(Event::Relayed(_)) = event {
            person.notice(Notice::Relayed);
        }
        if matches!(event, Some(Event::Address(_))) && app.may_join() {
            person.notice(Notice::JoinNetwork);
        }
        if let Some(Event::Claimed(browser) | Event::Relayed(browser)) = &event {
            claimed_by.clone_from(&browser.description);
            if let Some(application) = app.application() {
                person.notice(Notice::Application(application.name.clone()));
            }
        }
        if matches!(event, Some(Event::Done(Ok(())))) {
            if app.is_borrowed() {
                person.notice(Notice::Borrowed);
            }
            if let Some(remote_logout) = app.remote_logout()
                && let Err(error) =
                    phone.save_remote_logout(&link.origin, &claimed_by, remote_logout)
            {
                person.notice(Notice::RemoteLogoutNotSaved(error.to_string()));
            }
        }
        person.notice(match event {
            Some(Event::Done(outcome)) => return Ok(outcome.map(|()| account)?),
            Some(Event::Claimed(browser) | Event::Relayed(browser)) => Notice::Claimed(browser),
            Some(Event::Address(path)) => Notice::Address(link.origin.url(&path).into()),
            Some(Event::TooEarly) => Notice::TooEarly,
            Some(Event::WrongDigits { attempts_left }) => Notice::WrongDigits { attempts_left },
            Some(Event::Retrying) => Notice::Retrying,
            _ => continue,
        });
    }
}
