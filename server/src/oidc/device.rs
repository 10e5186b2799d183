//! The device authorization grant (RFC 8628). A device asks for a user code, a person approves or
//! denies that code in a browser, and the device polls for the result.

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{AddressCode, ErrorCode};
use serde::{Deserialize, Serialize};

use super::{
    Provider,
    caller::Caller,
    form::Form,
    rules::{
        self, CODE_LIFETIME, DEVICE_LIFETIME, Device, Family, OAuthError, POLL_INTERVAL, Scope,
        Token,
    },
};
use crate::{
    authority::{Acr, ClientGrant, ClientRecord, DeviceGrant, SessionRecord},
    error::{Error, Reason},
    events::AuditEvent,
    http::{Body, Peer, SameOrigin, header_text},
    sessions::pairing::{Paired, Pairing},
    store::{DeviceRequest, Reader},
    values::{names, redirect::with_query},
};

#[derive(Deserialize, utoipa::ToSchema)]
#[schema(as = DeviceAnswer)]
pub(crate) struct Answer {
    user_code: String,
    action: Action,
    /// With `approve`: what the account page is to call the device.
    name: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = DeviceAction)]
enum Action {
    Show,
    Approve,
    Deny,
}

/// A device authorization response (RFC 8628, section 3.2).
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct DeviceAuthorization {
    device_code: String,
    user_code: String,
    verification_uri: String,
    verification_uri_complete: String,
    expires_in: u64,
    interval: u64,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum DeviceReply {
    /// The reply to `show`, while the device waits.
    Device {
        application: String,
        user_code: String,
        same_network: bool,
        /// Whether the device would stay logged in after this session's logout.
        lasting: bool,
    },
    Approved {
        /// Present if this session had approved the device before this request.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        user_code: Option<String>,
    },
    Denied,
}

/// Handles a device authorization request (RFC 8628, section 3.1). A request from another site than
/// the client's own is refused: a phishing page would send the request from its visitor's network,
/// and so pass the same-network check.
pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    same_origin: Result<SameOrigin, Error>,
    peer: Peer,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Result<Json<DeviceAuthorization>, OAuthError> {
    let client = Caller::of(&headers, &parameters)?.client(&mut provider.store.read()).await?;
    let origin = header_text(&headers, "origin");
    if same_origin.is_err() && !origin.is_some_and(|origin| client.settings.has_origin(origin)) {
        let description = "A page may start the device grant only from the origin of one of the \
                           client's redirect URIs or hosts.";
        return Err(Error::new(ErrorCode::CrossSite, description).into());
    }
    Device::allowed(&client)?;
    let scope = Scope::asked(parameters.get("scope")?);
    provider.limits.charge_device(&peer)?;
    provider.sessions.note_network(&peer).await;

    let rng = &mut &provider.system.rng;
    let now = provider.system.now();
    let code = Token::first(rng);
    let user_code = AddressCode::random(rng);
    let request = DeviceRequest {
        id: code.grant.clone(),
        client_id: client.id,
        record: Device::new(&code, scope, peer.network()),
        approved: None,
        expires_at: now + DEVICE_LIFETIME,
    };
    if !provider.store.insert_device_request(&request, user_code.hash(), now).await? {
        let at_capacity =
            Error::new(ErrorCode::Unavailable, "Too many of this client's devices wait.");
        return Err(at_capacity.retry_after(POLL_INTERVAL).into());
    }
    let page = provider.url("device");
    let user_code = user_code.to_string();
    Ok(Json(DeviceAuthorization {
        device_code: code.expose(),
        verification_uri_complete: with_query(&page, [("user_code", &*user_code)]),
        user_code,
        verification_uri: page,
        expires_in: DEVICE_LIFETIME.as_secs(),
        interval: POLL_INTERVAL.as_secs(),
    }))
}

/// Shows, approves or denies the device request whose user code a logged-in person has typed (RFC
/// 8628, section 3.3).
pub(crate) async fn answer(
    State(provider): State<Arc<Provider>>,
    peer: Peer,
    headers: HeaderMap,
    Body(Answer { user_code, action, name }): Body<Answer>,
) -> Result<Json<DeviceReply>, Error> {
    let presented = provider.sessions.required(&headers).await?;
    provider.limits.charge_typed_code(&peer)?;
    provider.sessions.note_network(&peer).await;
    let account_id = &presented.account().id;
    let mut transaction = provider.store.begin(account_id).await?;
    let now = provider.system.now();
    let session = transaction.reread_session(&presented).await?;

    let unknown = || Error::from(Reason::UnknownUserCode);
    let user_code = AddressCode::typed(&user_code).ok_or_else(unknown)?;
    let request =
        transaction.read().device_request_by_user_code::<Device>(user_code.hash()).await?;
    // Approval is idempotent for the session that gave it, because the response may have been lost.
    if let Some(DeviceRequest { id, approved: Some(true), .. }) = &request
        && let Some((grant, _)) = transaction.read().grant::<Family>(id, None).await?
        && let Some(holder) = transaction.read().session(grant.session).await?
        && holder.given_by.unwrap_or(holder.token_hash) == session.token_hash
        && action != Action::Deny
    {
        return Ok(Json(DeviceReply::Approved { user_code: Some(user_code.to_string()) }));
    }
    let request = request.filter(|request| request.approved.is_none() && now < request.expires_at);
    let DeviceRequest { id, client_id, record: device, expires_at, .. } =
        request.ok_or_else(unknown)?;
    let client = transaction.read().client(&client_id).await?;
    let client = client.filter(|client| Device::allowed(client).is_ok()).ok_or_else(unknown)?;
    let application = client.settings.name.clone();

    // This is no refusal: the page sends the person to log in for this application.
    if action != Action::Deny && !client.is_within_reach_of(&session) {
        return Err(Error::from(Reason::DeviceOutOfReach).for_application(&application));
    }
    // A person who may not approve the device may still deny it.
    let mut acr = None;
    if action != Action::Deny {
        let reader = &mut transaction.read();
        match provider.check_approval(reader, &device, &client, &session, &peer).await? {
            Ok(value) => acr = Some(value),
            Err(reason) => {
                let error = Error::from(reason).for_application(&application);
                let event = AuditEvent::DeviceStopped { application, client_id };
                transaction.record(session.account(), event);
                transaction.commit().await?;
                return Err(error);
            }
        }
    }
    if action == Action::Show {
        return Ok(Json(DeviceReply::Device {
            application,
            user_code: user_code.to_string(),
            same_network: device.is_on_same_network(peer.network()),
            lasting: provider
                .sessions
                .may_give_lasting_grant(&mut transaction.read(), &session)
                .await?,
        }));
    }
    let approved = action == Action::Approve;
    if !transaction.decide_device_request(&id, approved).await? {
        return Err(unknown());
    }
    if let Some(acr) = acr {
        let grant = ClientGrant::new(id, &client_id, &session, now, expires_at + CODE_LIFETIME);
        // The user code is what the person saw on that very screen, and differs between two TVs.
        let name = name.filter(|name| !name.trim().is_empty());
        let label = name.map_or(Ok(user_code.to_string()), |name| names::chosen(&name))?;
        // A logout token for the device must not log the browser out, nor the other way round.
        let sid = crosslogin_protocol::TokenHash::of(&provider.system.rng.token());
        let mut grant = ClientGrant { browser: None, label: Some(label), sid, ..grant };
        provider.sessions.try_to_make_lasting(&mut transaction, &mut grant, &session).await?;
        transaction.save_grant(&grant, &Family::for_device(&device, &session, acr)).await?;
    }
    let event = match approved {
        true => AuditEvent::DeviceApproved { application, client_id },
        false => AuditEvent::DeviceDenied { application, client_id },
    };
    transaction.record(session.account(), event);
    transaction.commit().await?;
    Ok(Json(if approved { DeviceReply::Approved { user_code: None } } else { DeviceReply::Denied }))
}

impl Provider {
    /// Returns an error if the device must keep polling or give up. A device code with no stored
    /// request passes, because its grant may outlive the request. The token exchange then checks
    /// the device code.
    pub(super) async fn poll(&self, client: &ClientRecord, code: &Token) -> Result<(), OAuthError> {
        Device::allowed(client)?;
        match self.store.read().device_request(&code.grant).await? {
            Some(request) if request.client_id == client.id => rules::poll(
                (&request.record, request.approved, request.expires_at),
                code,
                self.system.now(),
            ),
            Some(_) => Err(OAuthError::no_grant()),
            None => Ok(()),
        }
    }

    /// Checks that this session may approve the device, and returns the device's `acr`. The inner
    /// error is the reason for a refusal.
    async fn check_approval(
        &self,
        reader: &mut Reader<'_>,
        device: &Device,
        client: &ClientRecord,
        session: &SessionRecord,
        approver: &Peer,
    ) -> Result<Result<Acr, Reason>, Error> {
        let account_id = &session.account().id;
        // A device cannot give a pairing proof, so it is refused wherever pairing is required.
        if let Pairing::Missing =
            self.enrolments.check(reader, account_id, &Paired::default()).await?
        {
            return Ok(Err(Reason::DeviceUnpaired));
        } else if self.sessions.takes_known_browsers_only(reader, account_id).await? {
            return Ok(Err(Reason::DeviceNotEnrolled));
        } else if !client.admits(session) {
            return Ok(Err(Reason::NotAdmitted));
        }
        let trusts_same_network =
            self.settings.rules.count_near && !reader.ignores_same_network(account_id).await?;
        if client.settings.device == DeviceGrant::Near && approver.network().is_none() {
            tracing::warn!(
                client = client.settings.name,
                "a device is refused, since its phone's public address is unknown; \
                 see --trusted-proxy and --trusted-network, or give the client --device=anywhere"
            );
        }
        let acr = device.check_network(client, approver.network(), trusts_same_network);
        Ok(acr.map(|acr| acr.weaker(session.grant.acr())).and_then(|acr| {
            if client.settings.accepts(acr) { Ok(acr) } else { Err(Reason::DeviceNotAccepted) }
        }))
    }
}
