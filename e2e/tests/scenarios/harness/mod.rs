//! Each test's `World`: an in-process server, its database, and the devices that use it.

mod clock;
mod devices;
mod methods;
mod programs;
mod relay;
mod sets;
mod smtp;
mod visit;
mod wire;

use std::{
    net::SocketAddr,
    ops::Deref,
    path::{Path, PathBuf},
    sync::atomic::{AtomicU32, Ordering},
};

use app_sim::{Application, Phone};
use axum::{Json, response::IntoResponse, routing::any};
use browser_sim::{Options, Session};
use crosslogin_server::{Admin, Builder, Crosslogin, MasterSecret, Signup, WebIdentityUser};
use e2e::{Holder, RawLogin};
use secrecy::ExposeSecret;
use serde_json::json;
use sqlx::{AnyConnection, AnyPool, AssertSqlSafe, Connection};
use tempfile::TempDir;
use tokio::net::TcpListener;

pub(crate) use e2e::{Key, NewTab, Reply, Service, race, soon, wrong};

pub(crate) use self::{
    clock::{TestClock, scaled_seconds},
    devices::{App, Tab, confirming},
    methods::{Identity, Joint, METHODS, PASSWORD, VARIABLE, date, method},
    programs::{Node, Postgres, Program, free_port, until, until_holding, until_metric},
    relay::Relay,
    smtp::Smtp,
    visit::{Visit, visit},
    wire::{Outage, Wire},
};

/// The default time to approve, in seconds.
pub(crate) const TTL: u64 = 120;

pub(crate) const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub(crate) struct World {
    service: Service,
    pub(crate) clock: TestClock,
    pub(crate) wire: Wire,
    pub(crate) server: Crosslogin,
    pub(crate) folder: TempDir,
    pub(crate) database_url: String,
    pub(crate) database: AnyPool,
}

impl Deref for World {
    type Target = Service;

    fn deref(&self) -> &Service {
        &self.service
    }
}

/// Returns the URL of a new database: SQLite, or PostgreSQL under `./just test-postgres`.
pub(crate) async fn fresh_database(folder: &Path) -> String {
    sets::assert_repeated_on_postgresql();
    sqlx::any::install_default_drivers();
    let Ok(cluster) = std::env::var("CROSSLOGIN_TEST_POSTGRES") else {
        return format!("sqlite://{}", folder.join("shop.db").display());
    };
    let url = |name: &str| format!("{}/{name}", cluster.rsplit_once('/').unwrap().0);
    let run = async |url: &str, statements: String| {
        let mut connection = AnyConnection::connect(url).await?;
        sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut connection).await?;
        connection.close().await
    };
    let name = database_name();
    // Emptying the database of the slot's previous test is cheaper than making and deleting another.
    let empty = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
                 WHERE datname = current_database() AND pid <> pg_backend_pid();
                 DROP SCHEMA public CASCADE; CREATE SCHEMA public";
    if run(&url(&name), empty.into()).await.is_err() {
        run(&cluster, format!("CREATE DATABASE {name}")).await.unwrap();
    }
    url(&name)
}

/// nextest runs each test in a process of its own, and no two tests in one slot at the same time.
fn database_name() -> String {
    static MADE: AtomicU32 = AtomicU32::new(0);
    let slot = std::env::var("NEXTEST_TEST_GLOBAL_SLOT");
    let owner = slot.unwrap_or_else(|_| format!("_process{}", std::process::id()));
    format!("test{owner}_{}", MADE.fetch_add(1, Ordering::Relaxed))
}

/// The folder, database and clock that exist before a world's server starts.
pub(crate) struct Premises {
    pub(crate) folder: TempDir,
    pub(crate) database_url: String,
    pub(crate) clock: TestClock,
}

impl Premises {
    pub(crate) async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Self { database_url: fresh_database(folder.path()).await, folder, clock: TestClock::new() }
    }
}

impl World {
    pub(crate) async fn new() -> Self {
        Self::with(|server| server).await
    }

    pub(crate) async fn with(configure: impl FnOnce(Builder) -> Builder) -> Self {
        Self::at("shop.localhost", configure).await
    }

    pub(crate) async fn at(host: &str, configure: impl FnOnce(Builder) -> Builder) -> Self {
        Self::on(Premises::new().await, |port| format!("http://{host}:{port}"), configure).await
    }

    /// Acts as if a proxy terminated TLS for `public_url`. Only raw requests can reach this world.
    pub(crate) async fn behind_tls(public_url: &str) -> Self {
        Self::on(Premises::new().await, |_| public_url.into(), |server| server).await
    }

    pub(crate) async fn on(
        Premises { folder, database_url, clock }: Premises,
        public_url: impl FnOnce(u16) -> String,
        configure: impl FnOnce(Builder) -> Builder,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let public_url = public_url(address.port());
        let wire = Wire::default();
        let master_secret = folder.path().join("master");
        std::fs::write(&master_secret, format!("{:?}", e2e::fresh_bytes())).unwrap();
        let server = Crosslogin::builder(&public_url)
            .name("Shop")
            .database(&database_url)
            .signup(Signup::Open)
            .landing("/home")
            .passwords(true)
            .web_identity(true)
            .joint_credential(MasterSecret::File(master_secret))
            .clock(clock.clone());
        let server = configure(server).build().await.unwrap();
        let app = wire
            .before(server.router().route("/whoami", any(whoami)).with_state(server.clone()))
            .into_make_service_with_connect_info::<SocketAddr>();
        tokio::spawn(axum::serve(listener, app).into_future());

        let service = Service::new(&public_url, address);
        let database = AnyPool::connect_lazy(&database_url).unwrap();
        Self { service, clock, wire, server, folder, database_url, database }
    }

    /// Returns a phone with an account. Its clock is five minutes ahead, in every test.
    pub(crate) async fn phone(&self, name: &str) -> Phone {
        let phone = self.new_phone(name);
        phone.register(&self.origin, named(name)).await.unwrap();
        phone
    }

    pub(crate) fn new_phone(&self, name: &str) -> Phone {
        Phone::new(self.vault(name)).with_method(method()).with_clock(self.clock.off_by(300))
    }

    pub(crate) fn vault(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Returns a browser that shows its QR code. Its clock is five minutes behind, in every test.
    pub(crate) async fn tab(&self) -> Tab {
        self.tab_with(|_| ()).await
    }

    pub(crate) async fn tab_with(&self, choose: impl FnOnce(&mut Options)) -> Tab {
        let mut options = self.browser_options();
        choose(&mut options);
        Tab::open(options).await
    }

    pub(crate) fn browser_options(&self) -> Options {
        let mut options = Options::new(self.origin.clone());
        options.clock = std::sync::Arc::new(self.clock.off_by(-300));
        options
    }

    /// Runs Ann's login until the browser shows its digits and the app asks for them.
    pub(crate) async fn claimed(&self) -> (Tab, App, String) {
        let phone = self.phone("Ann").await;
        let mut tab = self.tab().await;
        let mut app = App::scan(&phone, &tab).await;
        let digits = tab.digits().await;
        app.claimed().await;
        (tab, app, digits)
    }

    /// Signs up by the method of this run.
    pub(crate) async fn holder(&self, name: &str) -> Box<dyn Holder> {
        methods::holder(self, name).await
    }

    /// Runs Ann's login up to the claim, with hand-written requests.
    pub(crate) async fn raw_claimed(&self) -> RawLogin<'_> {
        self.claimed_by(&*self.holder("Ann").await).await
    }

    pub(crate) async fn raw_approved(&self) -> RawLogin<'_> {
        self.approved_by(&*self.holder("Ann").await).await
    }

    pub(crate) async fn owner_of(&self, session: &Session) -> String {
        self.owner(session.credential.expose_secret()).await.unwrap()
    }

    pub(crate) async fn overview(&self, session: &Session) -> Reply {
        crate::accounts::show(self, session.credential.expose_secret()).await
    }

    /// Waits until the server has this many long polls open.
    pub(crate) async fn holding(&self, requests: usize) {
        // The purge sleeps too.
        self.clock.until_sleeping(requests + 1).await;
    }

    pub(crate) async fn admin(&self) -> Admin {
        Admin::open(&self.database_url).await.unwrap()
    }

    pub(crate) async fn execute(&self, statement: &'static str) {
        sqlx::query(statement).execute(&self.database).await.unwrap();
    }

    pub(crate) async fn rows(&self, table: &str) -> i64 {
        let count = AssertSqlSafe(format!("SELECT COUNT(*) FROM {table}"));
        sqlx::query_scalar(count).fetch_one(&self.database).await.unwrap()
    }

    /// Returns whether `text` is anywhere in the database. On SQLite, deleted rows count too.
    pub(crate) async fn stores(&self, text: &str) -> bool {
        if self.database_url.starts_with("sqlite") {
            return ["shop.db", "shop.db-wal"].iter().any(|file| {
                // Another process searches, since closing the file here would drop SQLite's locks on it.
                let search = std::process::Command::new("grep")
                    .args(["-qaF", "--", text])
                    .arg(self.folder.path().join(file))
                    .status();
                search.unwrap().success()
            });
        }
        let dump =
            sqlx::query_scalar("SELECT CAST(schema_to_xml('public', true, false, '') AS TEXT)");
        let dump: String = dump.fetch_one(&self.database).await.unwrap();
        dump.contains(text)
    }
}

pub(crate) fn named(name: &str) -> Application<'_> {
    Application::named(name).with_password(Some(PASSWORD))
}

/// A service's own route, which authenticates each request by its WebIdentity header.
async fn whoami(user: WebIdentityUser) -> impl IntoResponse {
    let body = Json(json!({"uid": user.uid(), "former_uids": user.former_uids()}));
    (user, body)
}
