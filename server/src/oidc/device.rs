//! The device grant: a device asks, a person answers, and the device polls.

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
    authority::{ClientGrant, ClientRecord, DeviceGrant, SessionRecord},
    error::{Error, Reason},
    events::AuditEvent,
    http::{Body, Peer, SameOrigin},
    sessions::pairing::{Paired, Pairing},
    store::{DeviceRequest, Reader},
    values::redirect::with_query,
};

#[derive(Deserialize, utoipa::ToSchema)]
#[schema(as = DeviceAnswer)]
pub(crate) struct Answer {
    user_code: String,
    action: Action,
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
    },
    Approved {
        /// Present if this session had approved the device before this request.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        user_code: Option<String>,
    },
    Denied,
}

/// No other site's page may ask. It would do so from its visitor's network, and so be near.
pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    same_origin: Result<SameOrigin, Error>,
    peer: Peer,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Result<Json<DeviceAuthorization>, OAuthError> {
    same_origin?;
    let client = Caller::of(&headers, &parameters)?.client(&mut provider.store.read()).await?;
    Device::allowed(&client)?;
    let scope = Scope::asked(parameters.get("scope")?);
    provider.limits.charge_device(&peer)?;

    let (rng, now) = (&mut &provider.system.rng, provider.system.now());
    let (code, user_code) = (Token::first(rng), AddressCode::random(rng));
    let request = DeviceRequest {
        id: code.grant.clone(),
        client_id: client.id,
        record: Device::new(&code, scope, peer.network()),
        approved: None,
        expires_at: now + DEVICE_LIFETIME,
    };
    if !provider.store.insert_device_request(&request, user_code.hash(), now).await? {
        let crowded = Error::new(ErrorCode::Unavailable, "Too many of this client's devices wait.");
        return Err(crowded.retry_after(POLL_INTERVAL).into());
    }
    let (page, user_code) = (provider.url("device"), user_code.to_string());
    Ok(Json(DeviceAuthorization {
        device_code: code.expose(),
        verification_uri_complete: with_query(&page, [("user_code", &*user_code)]),
        user_code,
        verification_uri: page,
        expires_in: DEVICE_LIFETIME.as_secs(),
        interval: POLL_INTERVAL.as_secs(),
    }))
}

pub(crate) async fn answer(
    State(provider): State<Arc<Provider>>,
    peer: Peer,
    headers: HeaderMap,
    Body(Answer { user_code, action }): Body<Answer>,
) -> Result<Json<DeviceReply>, Error> {
    let presented = provider.sessions.required(&headers).await?;
    provider.limits.charge_typed_code(&peer)?;
    let account_id = &presented.account().id;
    let (mut transaction, now) = (provider.store.begin(account_id).await?, provider.system.now());
    let session = transaction.reread_session(&presented).await?;

    let unknown = || Error::from(Reason::UnknownUserCode);
    let user_code = AddressCode::typed(&user_code).ok_or_else(unknown)?;
    let request = transaction.read().device_that_shows::<Device>(user_code.hash()).await?;
    // The reply to an approval can be lost.
    if let Some(DeviceRequest { id, approved: Some(true), .. }) = &request
        && let Some((grant, _)) = transaction.read().grant::<Family>(id, None).await?
        && grant.session == session.token_hash
        && action != Action::Deny
    {
        return Ok(Json(DeviceReply::Approved { user_code: Some(user_code.to_string()) }));
    }
    let request = request.filter(|it| it.approved.is_none() && now < it.expires_at);
    let DeviceRequest { id, client_id, record: device, expires_at, .. } =
        request.ok_or_else(unknown)?;
    let client = transaction.read().client(&client_id).await?;
    let client = client.filter(|it| Device::allowed(it).is_ok()).ok_or_else(unknown)?;
    let application = client.settings.name.clone();

    // Whoever could not approve it may still refuse it.
    if action != Action::Deny
        && let Err(reason) =
            provider.vet(&mut transaction.read(), &device, &client, &session, &peer).await?
    {
        transaction.record(session.account(), AuditEvent::DeviceStopped { application, client_id });
        transaction.commit().await?;
        return Err(reason.into());
    }
    if action == Action::Show {
        return Ok(Json(DeviceReply::Device {
            application,
            user_code: user_code.to_string(),
            same_network: device.is_near(peer.network()),
        }));
    }
    let approved = action == Action::Approve;
    if !transaction.answer_device(&id, approved).await? {
        return Err(unknown());
    }
    if approved {
        let grant = ClientGrant::new(id, &client_id, &session, now, expires_at + CODE_LIFETIME);
        let family = Family::for_device(&device, &session);
        transaction.save_grant(&ClientGrant { browser: None, ..grant }, &family).await?;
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
    /// Passes unless the device must wait or give up. Without a request, it may still have a grant.
    pub(super) async fn poll(&self, client: &ClientRecord, code: &Token) -> Result<(), OAuthError> {
        Device::allowed(client)?;
        match self.store.read().device_request(&code.grant).await? {
            Some(it) if it.client_id == client.id => {
                rules::poll((&it.record, it.approved, it.expires_at), code, self.system.now())
            }
            Some(_) => Err(OAuthError::no_grant()),
            None => Ok(()),
        }
    }

    /// Whether this session may approve the device.
    async fn vet(
        &self,
        reader: &mut Reader<'_>,
        device: &Device,
        client: &ClientRecord,
        session: &SessionRecord,
        phone: &Peer,
    ) -> Result<Result<(), Reason>, Error> {
        let account_id = &session.account().id;
        // No device can show a pairing.
        if let Pairing::Missing =
            self.enrolments.check(reader, account_id, &Paired::default()).await?
        {
            return Ok(Err(Reason::DeviceUnpaired));
        } else if !client.admits(session) {
            return Ok(Err(Reason::NotAdmitted));
        }
        let near_counts =
            self.settings.rules.count_near && !reader.ignores_same_network(account_id).await?;
        if client.settings.device == DeviceGrant::Near && phone.network().is_none() {
            tracing::warn!(
                client = client.settings.name,
                "a device is refused, since its phone's public address is unknown; \
                 see --trusted-proxy, or give the client --device=anywhere"
            );
        }
        Ok(device.is_in_reach(client, phone.network(), near_counts))
    }
}
