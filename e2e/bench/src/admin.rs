//! Measures the admin page's slowest request, which is a search that finds nobody.

use std::time::Instant;

use serde_json::json;

use crate::{
    deployment::{Deployment, service},
    people::fresh_name,
    process::Server,
    table::{Figure, Table},
};

impl Deployment<'_> {
    pub(crate) async fn measure_search(&self, servers: &[Server], table: &mut Table) {
        let service = service(&servers[0]);
        let name = fresh_name();
        let key = service.key(&name).await;
        self.command(&format!("accounts promote {name}"));
        let cookie = service.sign_in(&key).await;
        let start = Instant::now();
        let search = json!({"action": "list", "list": "people", "search": "nobody"});
        service.post_as(&cookie, "admin/act", search).await.is("200 list");
        table.note(Figure::Search, self.column, start.elapsed().as_secs_f64() * 1000.0);
    }
}
