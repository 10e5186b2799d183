//! The server as a relying party of one OpenID Connect provider, called the upstream provider
//! (docs/upstream.md).
//!
//! The `upstream` method sends a browser there with an [`Attempt`](attempt::Attempt). The redirect
//! URI hands the response back to the page, and the method's second step exchanges the code.

mod account;
mod admission;
mod attempt;
pub(crate) mod callback;
mod client;
mod discovery;
mod fault;
mod id_token;
mod jws;
pub(crate) mod logout;
mod logout_token;
mod method;
mod profile;
mod transport;

use std::{sync::Arc, time::Duration};

pub(crate) use self::{
    account::provided_groups,
    client::{AuthorizationRequest, Client},
    discovery::Metadata,
    fault::{Fault, within_deadline},
    jws::ALGORITHMS,
    method::UpstreamMethod,
};
use crate::{
    crypto::seal::Sealer,
    http::{Capacity, Limits},
    sessions::Sessions,
    settings::Settings,
    store::Store,
    system::System,
};

pub(crate) const METHOD: &str = "upstream";
pub(crate) const CALLBACK: &str = "upstream/callback";
pub(crate) const STOPPED: &str = "upstream/stopped";
pub(crate) const LOGOUT: &str = "upstream/logout";
/// How far the provider's clock may differ from the server's.
pub(crate) const CLOCK_SKEW: Duration = Duration::from_secs(120);

/// What the method and the handlers share.
pub(crate) struct RelyingParty {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) limits: Arc<Limits>,
    pub(crate) capacity: Arc<Capacity>,
    pub(crate) client: Client,
    pub(crate) sealer: Sealer,
}
