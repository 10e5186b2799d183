//! Measures how long "Log that computer out" takes to reach a host and an application.

use std::{future::pending, time::Instant};

use axum::{Router, routing::post};
use e2e::Reply;
use reqwest::Method;
use serde_json::{Value, json};
use tokio::{net::TcpListener, sync::mpsc::unbounded_channel};

use crate::{
    checks::FORWARD,
    deployment::{Deployment, service},
    hosts::{HOST, enter},
    people::fresh_name,
    provider::{Application, CALLBACK, Clients},
    table::{Figure, Table},
};

const LOGOUTS: usize = 40;

impl Deployment<'_> {
    /// With two nodes, the phone uses one node and the host's proxy the other.
    pub(crate) async fn measure_logouts(&self, table: &mut Table) {
        let (told, mut logouts) = unbounded_channel();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let endpoints = Router::new()
            .route("/silent", post(pending::<()>))
            .route("/healthy", post(async move || told.send(()).unwrap()));
        let endpoints = tokio::spawn(axum::serve(listener, endpoints).into_future());
        let clients =
            ["silent", "healthy"].map(|path| self.add_client(&format!("http://{address}/{path}")));

        let servers = self.start();
        let phone = service(&servers[0]);
        let proxy = service(&servers[self.nodes - 1]);
        let applications =
            clients.map(|client| Application::of_ours(phone.clone(), proxy.clone(), client));
        let key = phone.key(&fresh_name()).await;
        let mut slowest = 0.0_f64;
        for _ in 0..LOGOUTS {
            let login = phone.approved_by(&key).await;
            let token = login.status().await["remote_logout"]["token"].clone();
            let session = login.finalize().await;
            for application in &applications {
                application.exchange(&application.code_for(&phone, session.cookie()).await).await;
            }
            let at_host = enter(&proxy, session.cookie()).await;
            let passes = async || {
                let check = proxy.request(Method::GET, FORWARD).header("x-forwarded-host", HOST);
                let check = check.header("x-forwarded-uri", "/").header("cookie", &at_host);
                Reply::to(check).await.status == 200
            };
            assert!(passes().await);

            let start = Instant::now();
            let request = json!({"token": token, "action": "log_out"});
            phone.post("remote-logout", request).await.is("200 logged_out");
            while passes().await {}
            logouts.recv().await.unwrap();
            slowest = slowest.max(start.elapsed().as_secs_f64());
        }
        table.note(Figure::Logout, self.column, slowest * 1000.0);
        endpoints.abort();
    }

    fn add_client(&self, backchannel: &str) -> Clients {
        let flags =
            format!("--redirect-uri {CALLBACK} --backchannel-logout-uri {backchannel} --json");
        let added = self.command(&format!("clients add {} {flags}", fresh_name()));
        let added: Value = serde_json::from_slice(&added).unwrap();
        let [app, secret] =
            ["client_id", "client_secret"].map(|field| added[field].as_str().unwrap().into());
        Clients { app, secret, ..Clients::default() }
    }
}
