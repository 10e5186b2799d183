//! Driving the protocol's app role, from authentication to the person's decision.

use crosslogin_protocol::{
    Clock, Link,
    app::{App, Event},
    message::{Account, Authenticated},
};
use crosslogin_sim_kit::Site;

use crate::{Error, Notice, Person};

pub(crate) async fn run(
    site: &Site,
    clock: &dyn Clock,
    link: &Link,
    authenticated: Authenticated,
    person: &mut impl Person,
) -> Result<Account, Error> {
    let account = authenticated.account.clone();
    person.notice(Notice::Authenticated(account.clone()));
    let mut app = App::new(link, authenticated, clock.now());
    loop {
        let call = app.next_call().expect("the loop ends with the login");
        let reply = tokio::select! {
            reply = site.perform(&call) => reply,
            decision = person.decide(), if app.awaits_decision() => {
                app.decide(decision, clock.now());
                continue;
            }
        };
        person.notice(match app.receive(&reply.answer, clock.now()) {
            Some(Event::Done(outcome)) => return Ok(outcome.map(|()| account)?),
            Some(Event::Claimed(browser)) => Notice::Claimed(browser),
            Some(Event::TooEarly) => Notice::TooEarly,
            Some(Event::WrongDigits { attempts_left }) => Notice::WrongDigits { attempts_left },
            Some(Event::Retrying) => Notice::Retrying,
            _ => continue,
        });
    }
}
