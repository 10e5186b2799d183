//! A payment that the phone must confirm. No money moves.

use axum::{
    Router,
    extract::State,
    response::{Html, IntoResponse, Redirect, Response},
    routing::get,
};
use crosslogin_server::{Crosslogin, CurrentSession, Error};

const PAGE: &str = include_str!("../static/payment.html");
const PATH: &str = "/pay";
/// A real service words this text from the amount and the payee that it is about to use.
const PAYMENT: &str = "Pay 250 euros to Bo";

pub(crate) fn router(crosslogin: Crosslogin) -> Router {
    Router::new().route(PATH, get(pay_if_confirmed).post(ask_phone)).with_state(crosslogin)
}

async fn ask_phone(
    State(crosslogin): State<Crosslogin>,
    session: Option<CurrentSession>,
) -> Result<Redirect, Error> {
    let Some(session) = session else { return Ok(Redirect::to(PATH)) };
    Ok(Redirect::to(&crosslogin.ask_confirmation(&session, PAYMENT, PATH).await?.url))
}

/// The browser comes back here from the confirmation's page. A reload pays nothing, because a
/// confirmation is good once.
async fn pay_if_confirmed(
    State(crosslogin): State<Crosslogin>,
    session: Option<CurrentSession>,
) -> Result<Response, Error> {
    let Some(session) = session else {
        return Ok(Redirect::to("/crosslogin/signin?return=/pay").into_response());
    };
    let status = match crosslogin.take_confirmation(&session, PAYMENT).await? {
        Some(_) => "Your phone has confirmed. Bo has been paid 250 euros.",
        None => "",
    };
    Ok(Html(PAGE.replace("{status}", status)).into_response())
}
