//! Measures a further host behind forward auth: cross-domain sign-on, and checks of the host
//! session.

use std::fs;

use e2e::{Reply, Service};
use reqwest::Method;

use crate::{
    checks::FORWARD,
    deployment::{Deployment, service},
    load::{Load, crowd},
    process::Server,
    seed::{ACTIVE, cookie},
    table::{Figure, Table},
};

pub(crate) const HOST: &str = "wiki.example";

impl Deployment<'_> {
    pub(crate) async fn measure_hosts(&self, servers: &[Server], table: &mut Table) {
        let service = service(&servers[0]);
        let lines = self.own("host cookies");
        let sessions = Vec::from_iter((0..ACTIVE).map(cookie));
        let (cookies, rate) = crowd(sessions.iter().map(|session| enter(&service, session))).await;
        table.note(Figure::HostLogins, self.column, rate);
        fs::write(&lines, cookies.join("\n")).unwrap();
        let load = Load::new(FORWARD, lines, "Cookie").for_host(HOST);
        table.note(Figure::HostChecks, self.column, load.rate(servers));
    }
}

/// Runs a cross-domain sign-on, and returns the host session's cookie.
pub(crate) async fn enter(service: &Service, session: &str) -> String {
    let ask = |address: &str, cookie: &str| {
        let request = service.request(Method::GET, FORWARD).header("accept", "text/html");
        Reply::to(
            request
                .header("x-forwarded-host", HOST)
                .header("x-forwarded-uri", address)
                .header("cookie", cookie),
        )
    };
    let path = |reply: &Reply| {
        format!("/{}", reply.header("location").unwrap().splitn(4, '/').last().unwrap())
    };
    let referred = ask("/", "").await;
    let offered = service.with_session(Method::GET, &path(&referred), session).await;
    ask(&path(&offered), referred.cookie()).await.cookie().into()
}
