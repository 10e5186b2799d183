//! A session asks the phone to confirm one action (docs/confirmations.md).
//!
//! The session then repeats its request, and the handler finds the confirmation by the session and
//! the request's hash. The phone's side is a login, in `flow::confirmation`.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{TokenHash, confirmation::Confirmation, text::is_disruptive};
use serde::{Deserialize, Serialize};

use super::Sessions;
use crate::{
    authority::{Acr, ClientRecord, SessionRecord},
    error::{Error, Reason},
    http::{Body, Limits},
    store::{NewConfirmation, Reader},
    text::catalogues::Language,
    values::{names, redirect::with_query, wording::Wording},
};

/// How long the phone has to confirm, and how long the session then has to act. A confirmed opening
/// of a page lasts this long too, and the catalogues say so.
pub(crate) const LIFETIME: Duration = Duration::from_secs(600);
/// In characters, for a text that an application writes.
const LONGEST_TEXT: usize = 200;

/// A confirmation as the browser that asked for it sees it.
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct ConfirmationView {
    #[schema(inline)]
    status: Status,
    #[serde(flatten)]
    confirmation: Confirmation,
    /// Where the browser goes once the phone has confirmed.
    #[schema(required)]
    return_to: Option<String>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Pending,
    Confirmed,
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct ShowConfirmation {
    id: String,
}

/// A confirmation that the phone has yet to give.
#[derive(Clone, Debug, Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct PendingConfirmation {
    /// The value of the browser API's option `confirmation`, for a page that opens the dialog itself.
    pub id: String,
    /// The page that shows the QR code, and then sends the browser back.
    pub url: String,
}

/// What is known about a confirmation that the phone has given.
#[derive(Clone, Debug, Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct Confirmed {
    /// How relay protection let the browser in for this confirmation.
    pub acr: Acr,
}

/// Returns the value by which a confirmation is bound to one request of one kind.
pub(crate) fn request_hash(kind: &str, request: &impl Serialize) -> Result<TokenHash, Error> {
    Ok(TokenHash::of(&serde_json::to_string(&(kind, request))?))
}

pub(crate) async fn show(
    State(sessions): State<Arc<Sessions>>,
    headers: HeaderMap,
    Body(ShowConfirmation { id }): Body<ShowConfirmation>,
) -> Result<Json<ConfirmationView>, Error> {
    let session = sessions.required(&headers).await?;
    let found = sessions.store.read().confirmation(&id, sessions.system.now()).await?;
    let found =
        found.filter(|found| found.session == session.token_hash).ok_or(Reason::NoConfirmation)?;
    Ok(Json(ConfirmationView {
        status: if found.is_pending() { Status::Pending } else { Status::Confirmed },
        confirmation: found.wording()?.in_language(&id, Language::asked_for(&headers)),
        return_to: found.return_to,
    }))
}

impl Sessions {
    /// Asks for a confirmation on behalf of one of the server's own pages.
    pub(crate) async fn ask_for_page(
        &self,
        limits: &Limits,
        (presented, headers): (&SessionRecord, &HeaderMap),
        page: &str,
        (request, wording): (TokenHash, Wording),
    ) -> Result<ConfirmationView, Error> {
        let url = &self.settings.url;
        let return_to = Some(url.origin.url(&url.path(page)).into());
        let new = NewConfirmation { request, wording, return_to };
        let id = self.store_confirmation(limits, presented, &new).await?;
        let confirmation = new.wording.in_language(&id, Language::asked_for(headers));
        Ok(ConfirmationView { status: Status::Pending, confirmation, return_to: new.return_to })
    }

    /// Asks for a confirmation of `text`, which `client` wrote, or else the service itself.
    pub(crate) async fn ask_for_application(
        &self,
        limits: &Limits,
        (presented, client): (&SessionRecord, Option<&ClientRecord>),
        text: &str,
        return_to: Option<String>,
    ) -> Result<PendingConfirmation, Error> {
        if names::visual_key(text).trim().is_empty()
            || text.chars().count() > LONGEST_TEXT
            || text.contains(is_disruptive)
        {
            return Err(Error::invalid(format!(
                "The text must be one line of 1 to {LONGEST_TEXT} characters, without control characters."
            )));
        }
        let name = client.map_or(&self.settings.name, |client| &client.settings.name);
        let wording = Wording::by_application(name, text);
        let new = NewConfirmation { request: text_hash(client, text)?, wording, return_to };
        let id = self.store_confirmation(limits, presented, &new).await?;
        let url = format!("{}{}", self.settings.url.origin, self.confirmation_page(&id));
        Ok(PendingConfirmation { id, url })
    }

    /// Uses up the session's confirmation of this application's `text`, if the phone has given one.
    pub(crate) async fn take_for_application(
        &self,
        (presented, client): (&SessionRecord, Option<&ClientRecord>),
        text: &str,
    ) -> Result<Option<Confirmed>, Error> {
        let mut transaction = self.store.begin(&presented.account().id).await?;
        let request = text_hash(client, text)?;
        let acr =
            transaction.use_confirmation(presented.token_hash, request, self.system.now()).await?;
        transaction.commit().await?;
        Ok(acr.map(|acr| Confirmed { acr }))
    }

    /// Returns the `acr` of the session's unused confirmation of this request, and leaves it unused.
    pub(crate) async fn confirmed(
        &self,
        reader: &mut Reader<'_>,
        session: &SessionRecord,
        request: TokenHash,
    ) -> Result<Option<Acr>, Error> {
        let found = reader.confirmed(session.token_hash, request, self.system.now()).await?;
        Ok(found.and_then(|confirmation| confirmation.acr))
    }

    /// Returns the path and query of the page that runs a confirmation.
    pub(crate) fn confirmation_page(&self, id: &str) -> String {
        with_query(self.settings.url.path("confirm").as_str(), [("id", id)])
    }

    async fn store_confirmation(
        &self,
        limits: &Limits,
        presented: &SessionRecord,
        new: &NewConfirmation,
    ) -> Result<String, Error> {
        if new.wording.is_too_long() {
            return Err(Reason::TooLongToConfirm.into());
        }
        limits.charge_edit(presented.token_hash)?;
        let mut transaction = self.store.begin(&presented.account().id).await?;
        let session = transaction.reread_session(presented).await?;
        let id = self.system.rng.token();
        transaction.insert_confirmation(&id, &session, new, self.system.now() + LIFETIME).await?;
        transaction.commit().await.map(|()| id)
    }
}

fn text_hash(client: Option<&ClientRecord>, text: &str) -> Result<TokenHash, Error> {
    request_hash("application", &(client.map(|client| &client.id), text))
}
