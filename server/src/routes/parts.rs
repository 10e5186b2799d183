//! The parts of a running service, which make up the router's state.
//!
//! A handler extracts the parts that it needs with `State`. That is no access control: parts hold
//! other parts, so a handler that takes `Sessions`, for example, can also reach the store.

use std::sync::Arc;

use axum::extract::FromRef;

use crate::{
    accounts::Accounts,
    adapter::Adapter,
    flow::Logins,
    hosts::Hosts,
    http::{Capacity, Limits},
    mail::MailWorker,
    methods::{
        Methods,
        webidentity::{RevokedKeys, WebsiteKeys},
    },
    oidc::Provider,
    sessions::{Sessions, pairing::Enrolments},
    settings::Settings,
    store::Store,
    system::System,
    upstream::RelyingParty,
};

/// The router's state.
#[derive(Clone)]
pub(crate) struct Shared(pub(crate) Arc<Parts>);

macro_rules! parts {
    ($($field:ident: $part:ty,)*) => {
        pub(crate) struct Parts {
            $(pub(crate) $field: Arc<$part>,)*
            pub(crate) relying_party: Option<Arc<RelyingParty>>,
            /// The mail worker runs for as long as this reference exists.
            pub(crate) _mail_worker: Option<Arc<MailWorker>>,
        }

        $(impl FromRef<Shared> for Arc<$part> {
            fn from_ref(shared: &Shared) -> Self {
                shared.0.$field.clone()
            }
        })*
    };
}

parts! {
    settings: Settings,
    system: System,
    store: Store,
    limits: Limits,
    capacity: Capacity,
    sessions: Sessions,
    enrolments: Enrolments,
    logins: Logins,
    accounts: Accounts,
    methods: Methods,
    provider: Provider,
    hosts: Hosts,
    adapter: Adapter,
    website_keys: WebsiteKeys,
    revoked_keys: RevokedKeys,
}

impl FromRef<Shared> for Arc<RelyingParty> {
    fn from_ref(shared: &Shared) -> Self {
        shared.0.relying_party.clone().expect("its routes exist only with an upstream provider")
    }
}
