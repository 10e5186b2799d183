//! A Crosslogin server on one database.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use e2e::Service;
use serde_json::Value;

use crate::{
    hosts::HOST,
    process::{Server, built, free_port},
    provider::{Application, CALLBACK, Clients},
    seed::Database,
};

#[derive(Clone)]
pub(crate) struct Deployment<'a> {
    pub(crate) column: &'static str,
    pub(crate) database: Database,
    pub(crate) nodes: usize,
    pub(crate) folder: &'a Path,
    clients: Clients,
}

impl<'a> Deployment<'a> {
    pub(crate) async fn fill(
        column: &'static str,
        url: String,
        accounts: usize,
        folder: &'a Path,
    ) -> Self {
        let mut new =
            Self { column, database: Database(url), nodes: 1, folder, clients: Clients::default() };
        // The first start creates the tables.
        drop(new.start());
        new.database.fill(accounts).await;
        let add = |client: &str| -> Value {
            serde_json::from_slice(&new.command(&format!("clients add {client} --json"))).unwrap()
        };
        add(&format!("Wiki --origin https://{HOST}"));
        let app = add(&format!("App --redirect-uri {CALLBACK}"));
        let tv = add("TV --public --device");
        let [app, secret, tv] = [&app["client_id"], &app["client_secret"], &tv["client_id"]]
            .map(|field| field.as_str().unwrap().into());
        new.clients = Clients { app, secret, tv };
        new
    }

    pub(crate) fn on_two_nodes(&self, column: &'static str) -> Self {
        Self { column, nodes: 2, ..self.clone() }
    }

    pub(crate) fn start(&self) -> Vec<Server> {
        (0..self.nodes).map(|_| self.start_with("--methods passkey,password")).collect()
    }

    /// Starts a server with the flags in `more`, and a rate limit too high to be reached.
    pub(crate) fn start_with(&self, more: &str) -> Server {
        let flags = "--public-url http://localhost --signup open --rate-limit 1000000 --oidc";
        let database = &self.database.0;
        let port = free_port();
        let words = format!("serve {flags} --database {database} --listen 127.0.0.1:{port} {more}");
        Server::start(built("crosslogin"), &words, port, self.folder)
    }

    /// Runs a `crosslogin` command, and returns its output.
    pub(crate) fn command(&self, words: &str) -> Vec<u8> {
        let mut command = Command::new(built("crosslogin"));
        let output =
            command.args(words.split(' ')).args(["--database", &self.database.0]).output().unwrap();
        assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Returns the OAuth client. With two nodes, browsers use one node and the client uses the
    /// other.
    pub(crate) fn application(&self, servers: &[Server]) -> Application {
        let front = service(&servers[0]);
        let back = service(&servers[servers.len() - 1]);
        Application::of_ours(front, back, self.clients.clone())
    }

    /// Returns the path of a request file that all deployments share.
    pub(crate) fn shared(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub(crate) fn own(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name} of {}", self.column))
    }
}

pub(crate) fn service(server: &Server) -> Service {
    Service::new("http://localhost", server.address)
}
