//! Measures an idle server's memory, with every feature on and each large feature used once.

use serde_json::json;

use crate::{
    deployment::{Deployment, service},
    pages,
    people::{People, fresh_name},
    process::{Server, free_port, settle},
    table::{Figure, Table},
};

const PAGES: [&str; 3] = ["/crosslogin/signin", "/crosslogin/login", "/crosslogin/account"];

impl Deployment<'_> {
    pub(crate) async fn measure_idle_memory(&self, table: &mut Table) {
        let smtp = free_port();
        let metrics = free_port();
        let sink = format!("-m aiosmtpd -n -l 127.0.0.1:{smtp}");
        let _sink = Server::start("/usr/bin/python3", &sink, smtp, self.folder);
        let servers = [self.start_with(&format!(
            "--methods passkey,password,webidentity --allow-token --api-key {} \
             --smtp-url smtp://127.0.0.1:{smtp} --mail-from bench@example.com --metrics-listen 127.0.0.1:{metrics}",
            "k".repeat(40),
        ))];
        let server = &servers[0];

        pages::load(server.address, &PAGES).await;
        let people = People::sign_up(server.address, server.address).await;
        people.one_logs_in().await;
        people.log_in(&people.password().await).await;
        let application = self.application(&servers);
        application.exchange(&application.code(0).await).await;
        let address = json!({"email": format!("{}@example.com", fresh_name())});
        service(server).post("enrol", address).await.is("200 sent");
        settle().await;
        let scraped = pages::client().get(format!("http://127.0.0.1:{metrics}/metrics")).send();
        let counts = scraped.await.unwrap().text().await.unwrap();
        assert!(counts.contains(r#"crosslogin_mail_total{outcome="done"} 1"#), "{counts}");
        table.note(Figure::Idle, self.column, server.kilobytes() / 1000.0);
    }
}
