//! The route table, from which both the router and the OpenAPI document are built.

mod adapter;
mod api;
mod element;
mod entrance;
mod health;
mod json_handler;
mod openapi;
pub(crate) mod parts;
mod provider;
mod upstream;

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::{Request, State},
    middleware::from_fn_with_state,
};
use crosslogin_protocol::{
    guard::{GuardedFinalizeReply, GuardedReply, OpenReply, OpenRequest},
    message::{ApproveRequest, ClaimReply, ClaimRequest, Delivery, FinalizeRequest, LoginRequest},
    remote_logout::{RemoteLogoutReply, RemoteLogoutRequest},
    well_known::{self, WellKnown},
};
use tower::{
    layer::layer_fn,
    util::{MapRequestLayer, MapResponseLayer},
};

use self::{
    api::{Api, EmptyRequest},
    parts::Shared,
};
use crate::{
    accounts::{self, link},
    adapter::{connection::adopt_peer, same_device},
    admin, flow, hosts,
    http::{
        self,
        arrival::{Arrival, ProxyWarning, arrival},
    },
    mail,
    methods::{
        handlers,
        replies::{AppLoginReply, OrStep, RegisterReply, SignInReply},
    },
    oidc::popup,
    pages,
    sessions::{
        self, Sessions,
        confirmations::{ConfirmationView, ShowConfirmation},
        remote_logout,
    },
    sidecar::{confirmations, forward_auth, private_api},
    system::request_span::InRequestSpan,
};

/// Returns the server's OpenAPI document, as JSON.
pub fn openapi() -> String {
    let tables = [
        logins,
        own_accounts,
        stored_sessions,
        own_sessions,
        provider::table,
        adapter::table,
        upstream::table,
    ];
    openapi::document(&tables.iter().fold(Api::default(), |api, table| table(api)).entries)
}

/// The routes of every server.
fn logins(api: Api) -> Api {
    api.post::<LoginRequest, OrStep<AppLoginReply>, _>(
        "login",
        handlers::login,
        "Authenticate the app in a cross-device login. Each method adds its own fields and replies",
    )
    .post::<ClaimRequest, ClaimReply, _>(
        "claim",
        flow::claim,
        "The browser claims or cancels a login",
    )
    .post::<ApproveRequest, GuardedReply, _>(
        "approve",
        flow::approve,
        "The app polls a login's status, approves the login or denies it",
    )
    .post::<FinalizeRequest, GuardedFinalizeReply, _>(
        "finalize",
        flow::finalize,
        "The browser collects the session of an approved login",
    )
    .post::<OpenRequest, OpenReply, _>(
        "go/{*code}",
        flow::open,
        "A browser opens the verification URL that the app shows",
    )
    .text(
        "ipv4",
        flow::ipv4,
        "At the IPv4-only name: the phone page sends its IPv4 token, and so shows its IPv4 address",
    )
    .post::<pages::QrRequest, pages::QrReply, _>(
        "qr",
        pages::qr,
        "Encode a login link as a QR code, for the hosted dialog",
    )
    .get::<health::HealthReply, _>("healthz", health::alive, "Liveness: the process is running")
    .get::<health::ReadyReply, _>(
        "readyz",
        health::ready,
        "Readiness: the database accepts reads and writes, and the server is not stopping",
    )
    .get::<Arrival, _>("arrival", arrival, "Report how this request reached the server")
    .with_security("api_key")
    .post::<private_api::Enrolment, private_api::EnrolAppReply, _>(
        "private/enrol-app",
        private_api::enrol_app,
        "Enrol an app for pairing, after the service has authenticated it in a same-device login",
    )
    .post::<private_api::EndSessions, private_api::EndSessionsReply, _>(
        "private/end-sessions",
        private_api::end_sessions,
        "End an account's sessions, logins, enrolment links and enrolled apps",
    )
    .post::<private_api::Vouch, private_api::VouchReply, _>(
        "private/authenticated",
        private_api::authenticated,
        "Report that the service has authenticated the app in a cross-device login",
    )
    .post::<same_device::LoggedInRequest, same_device::LoggedInReply, _>(
        "private/logged-in",
        same_device::logged_in,
        "Report a same-device login of the service's own, after which the account remembers the browser",
    )
}

/// The routes of a server that authenticates people itself.
fn own_accounts(api: Api) -> Api {
    api.without_security()
        .post::<handlers::Request, OrStep<RegisterReply>, _>(
            "register",
            handlers::register,
            "Run a step of a method, to create an account or add a credential",
        )
        .post::<handlers::Request, OrStep<SignInReply>, _>(
            "signin",
            handlers::sign_in,
            "Run a step of a method, in a same-device login",
        )
        .post::<mail::EnrolRequest, mail::EnrolReply, _>(
            "enrol",
            mail::enrol,
            "Email an enrolment link, if the email address may have one",
        )
        .post::<link::LinkRequest, link::LinkReply, _>(
            "link",
            link::describe,
            "Describe an enrolment link or an invitation, without using it up",
        )
}

/// The routes of a server that stores sessions, or behind an adapter their records.
fn stored_sessions(api: Api) -> Api {
    api.without_security().post::<RemoteLogoutRequest, RemoteLogoutReply, _>(
        remote_logout::ROUTE,
        remote_logout::remote_logout,
        "The app ends the session that it has approved, or asks whether that session has ended",
    )
    .post::<flow::confirmation::NextRequest, flow::confirmation::NextReply, _>(
        "confirm/next",
        flow::confirmation::next,
        "An app that has confirmed an action waits for the same session's next confirmation",
    )
    .with_security("api_key")
    .post::<confirmations::ConfirmationRequest, confirmations::AskReply, _>(
        "private/ask-confirmation",
        confirmations::ask,
        "Ask the phone to confirm an application's text for one session",
    )
    .post::<confirmations::ConfirmationRequest, confirmations::TakeReply, _>(
        "private/take-confirmation",
        confirmations::take,
        "Use up the phone's confirmation of exactly this text for this session, if there is one",
    )
}

/// The routes of a server that issues and checks its own sessions.
fn own_sessions(api: Api) -> Api {
    api.with_security("session")
        .get::<sessions::Holder, _>("session", sessions::session, "Return this session's account")
        .post::<EmptyRequest, sessions::LogoutReply, _>(
            "logout",
            sessions::logout,
            "End this session",
        )
        .post::<accounts::manage::AccountRequest, accounts::Overview, _>(
            "account",
            accounts::manage::act,
            "Show or change this account",
        )
        .post::<flow::AnotherDeviceRequest, flow::Started, _>(
            "another-device",
            flow::another_device,
            "Start a login for the browser that opens the verification URL in the reply",
        )
        .post::<admin::page::Action, admin::replies::AdminReply, _>(
            "admin/act",
            admin::page::act,
            "An administrator lists or changes accounts and applications, or reads the audit log",
        )
        .post::<accounts::manage::AccountRequest, ConfirmationView, _>(
            "confirm/account",
            accounts::confirmation::ask,
            "Ask the phone to confirm this request to `account`",
        )
        .post::<accounts::confirmation::AddCredential, ConfirmationView, _>(
            "confirm/register",
            accounts::confirmation::ask_to_add,
            "Ask the phone to confirm that this session adds a credential at `register`",
        )
        .post::<admin::page::Action, ConfirmationView, _>(
            "confirm/admin/act",
            admin::confirmation::ask,
            "Ask the phone to confirm this request to `admin/act`",
        )
        .post::<ShowConfirmation, ConfirmationView, _>(
            "confirm/show",
            sessions::confirmations::show,
            "Return one of this session's confirmations",
        )
        .visit("host/login", hosts::login, "Start cross-domain sign-on to another host")
        .visit("host/stopped", hosts::stopped, "Show why a proxy did not let a request through")
        .forward_auth(
            "auth/nginx",
            forward_auth::nginx,
            "200 with Remote-* headers, or 401 with Location",
        )
        .forward_auth(
            "auth/forward",
            forward_auth::forward,
            "200 with Remote-* headers, 302 for a page load, or 401",
        )
}

pub(crate) fn router<S>(shared: &Shared) -> Router<S> {
    let settings = shared.0.settings.clone();
    let has_sessions = shared.0.sessions.issuer.is_none() && !settings.adapter;
    let mut api = logins(Api::under(settings.url.base()));
    api = if settings.adapter { adapter::table(api) } else { own_accounts(api) };
    if shared.0.sessions.issuer.is_none() {
        api = stored_sessions(api);
    }
    if has_sessions {
        api = own_sessions(api);
    }
    if settings.oidc {
        api = provider::table(api);
    }
    if settings.upstream.is_some() {
        api = upstream::table(api);
    }
    let mut pages = pages::router(&settings, has_sessions);
    if settings.oidc {
        let provider = shared.0.provider.clone();
        pages = pages.route_layer(from_fn_with_state(provider, popup::keep_opener));
    }
    let mut router = api.router.merge(pages);
    router = router.merge(element::router(&shared.0.sessions));
    if settings.short_url {
        router = router.route("/go/{*code}", axum::routing::post(flow::open));
    }
    if !settings.adapter {
        router = router.merge(entrance::router(&shared.0.sessions));
    }
    let proxy_warning = Arc::new(ProxyWarning::new(settings.clone()));
    let watch = move |mut request: Request| {
        adopt_peer(&mut request, &settings);
        proxy_warning.watch(&request);
        request
    };
    router
        .route(well_known::PATH, axum::routing::get(well_known_file))
        .method_not_allowed_fallback(http::wrong_method)
        .route_layer((
            layer_fn(InRequestSpan),
            MapRequestLayer::new(watch),
            MapResponseLayer::new(http::uncached),
        ))
        .with_state(shared.clone())
}

async fn well_known_file(State(sessions): State<Arc<Sessions>>) -> Json<WellKnown> {
    let settings = &sessions.settings;
    let mut deliveries = vec![Delivery::Cookie];
    deliveries.extend(settings.rules.allow_token.then_some(Delivery::Token));
    let mut file = WellKnown::new(settings.name.clone(), settings.paths(), &deliveries);
    if !settings.adapter {
        file.register = Some(settings.url.path("register"));
        file.session = sessions.issuer.is_none().then(|| settings.url.path("session"));
    }
    Json(file)
}
