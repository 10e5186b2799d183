//! A provider with two clients and a person who is logged in. Requests reach it without a socket.

use axum::{
    Router,
    body::{Body, to_bytes},
    http::{Request, Response, header},
};
use crosslogin_server::{
    Account, Admin, ClientSettings, Crosslogin, DeviceGrant, Error, Method, Progress, Step,
    async_trait,
};
use tempfile::TempDir;
use tower::ServiceExt;

use crate::runtime::block_on;

pub(super) const ORIGIN: &str = "https://login.example";
pub(super) const CALLBACK: &str = "https://wiki.example/callback";

pub(super) struct Provider {
    router: Router,
    pub(super) cookie: String,
    /// A confidential client.
    pub(super) wiki: Client,
    /// A public client, which may use the device authorization grant.
    pub(super) app: Client,
    _folder: TempDir,
}

pub(super) struct Client {
    pub(super) id: String,
    pub(super) secret: String,
    pub(super) settings: ClientSettings,
}

impl Provider {
    pub(super) fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let database = format!("sqlite://{}/db", folder.path().display());
        let (wiki, app) = block_on(register_clients(&database));
        let server = Crosslogin::builder(ORIGIN).database(database).oidc(true).rate_limit(None);
        let router = block_on(server.method(Anybody).build()).unwrap().router();
        let mut provider = Self { router, cookie: String::new(), wiki, app, _folder: folder };

        let request = Request::post("/crosslogin/signin");
        let request = request.header(header::CONTENT_TYPE, "application/json");
        let reply = provider.send(request.body(r#"{"method":"anybody"}"#.into()).unwrap());
        let cookie = reply.headers()[header::SET_COOKIE].to_str().unwrap();
        provider.cookie = cookie.split(';').next().unwrap().into();
        provider
    }

    /// Sends a `GET`. Returns `None` if `url` is not a valid request target.
    pub(super) fn get(&self, url: &str, cookie: &str) -> Option<Response<Vec<u8>>> {
        let request = Request::get(url).header(header::COOKIE, cookie);
        Some(self.send(request.body(Body::empty()).ok()?))
    }

    pub(super) fn post(&self, path: &str, form: &str) -> Response<Vec<u8>> {
        let request = Request::post(path);
        let request = request.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded");
        self.send(request.body(form.to_owned().into()).unwrap())
    }

    fn send(&self, request: Request<Body>) -> Response<Vec<u8>> {
        block_on(async {
            let (head, body) = self.router.clone().oneshot(request).await.unwrap().into_parts();
            let body = to_bytes(body, usize::MAX).await.unwrap();
            assert!(!head.status.is_server_error(), "{}", String::from_utf8_lossy(&body));
            Response::from_parts(head, body.into())
        })
    }
}

async fn register_clients(database: &str) -> (Client, Client) {
    let mut wiki = ClientSettings::named("Wiki");
    wiki.redirect_uris = vec![CALLBACK.into(), "https://wiki.example:8443/?tenant=a".into()];
    wiki.logout_uris = vec!["https://wiki.example/goodbye".into()];
    let mut app = ClientSettings::named("App");
    app.public = true;
    app.device = DeviceGrant::Anywhere;
    let redirect_uris = ["http://127.0.0.1:8000/cb", "http://[::1]", "org.example.app:/cb"];
    app.redirect_uris = redirect_uris.map(String::from).into();
    app.logout_uris = vec!["http://localhost/bye?a=b".into()];

    let admin = Admin::open(database).await.unwrap();
    let add = async |settings| {
        let added = admin.add_client(settings).await.unwrap();
        let secret = added.secret.unwrap_or_default();
        Client { id: added.client.id, secret, settings: added.client.settings }
    };
    let clients = (add(wiki).await, add(app).await);
    admin.close().await.unwrap();
    clients
}

struct Anybody;

#[async_trait]
impl Method for Anybody {
    fn name(&self) -> &str {
        "anybody"
    }

    async fn log_in(&self, _: &Step<'_>) -> Result<Progress, Error> {
        Ok(Progress::Authenticated(Account { id: "1".into(), name: "Ann".into() }.into()))
    }
}
