//! The baselines for Crosslogin's rates: handlers that do nothing, and a peer OpenID provider.

use std::path::Path;

use axum::{
    Json, Router,
    routing::{get, post},
};
use crosslogin_protocol::message::{ClaimReply, ClaimRequest};

use crate::{
    deployment::service,
    load::{JSON, Load},
    process::{Server, built, free_port},
    provider::{Application, Trial},
    schedule::Schedule,
    table::{Figure, LIMIT, PEER, Table},
};

pub(crate) async fn serve_bare(port: u16) {
    let claim = async |Json(_): Json<ClaimRequest>| Json(ClaimReply::Pending { interval: 2 });
    let routes = Router::new().route("/claim", post(claim)).route("/empty", get(()));
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await.unwrap();
    axum::serve(listener, routes.into_make_service()).await.unwrap();
}

pub(crate) struct References<'a> {
    bare: [Server; 1],
    peer: [Server; 1],
    folder: &'a Path,
}

impl<'a> References<'a> {
    pub(crate) async fn start(folder: &'a Path, table: &mut Table) -> Self {
        let port = free_port();
        let bare = [Server::start(built("bench"), &format!("bare {port}"), port, folder)];
        table.note(Figure::Idle, LIMIT, bare[0].kilobytes() / 1000.0);
        let port = free_port();
        let peer = [Server::start("node", &format!("e2e/bench/peer.js {port}"), port, folder)];
        table.note(Figure::Idle, PEER, peer[0].kilobytes() / 1000.0);
        let references = Self { bare, peer, folder };
        let trial = references.trial();
        let mut schedule = Schedule::default();
        trial.start_devices().await;
        // This run warms up the peer's JIT compiler.
        trial.measure(&mut Table::default()).await;
        trial.add_to(&mut schedule);
        schedule.measure(&mut Table::default()).await;
        references
    }

    pub(crate) fn add_bare_handler<'b>(&'b self, schedule: &mut Schedule<'b>) {
        schedule.add(Figure::Pending, LIMIT, self.claims(), &self.bare);
    }

    pub(crate) fn rate_of_bare_handler(&self) -> f64 {
        self.claims().rate(&self.bare)
    }

    pub(crate) fn rate_of_empty_route(&self) -> f64 {
        Load::new("/empty", self.folder.join("returning"), "Cookie").rate(&self.bare)
    }

    fn claims(&self) -> Load {
        Load::new("/claim", self.folder.join("claims"), JSON)
    }

    pub(crate) fn trial(&self) -> Trial<'_> {
        let application = Application::of_peer(service(&self.peer[0]));
        let polls = self.folder.join("polls");
        let bearers = self.folder.join("bearers");
        Trial { application, servers: &self.peer, column: PEER, polls, bearers }
    }
}
