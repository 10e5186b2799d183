//! A service with axum-login and a password, and the lines that add a login by phone.

use std::{convert::Infallible, env, error::Error, net::SocketAddr};

use axum::{
    Form, Router,
    extract::RawQuery,
    response::{Html, Redirect},
    routing::get,
};
use axum_login::{
    AuthManagerLayerBuilder, AuthSession, AuthUser, AuthnBackend, login_required,
    tower_sessions::{MemoryStore, SessionManagerLayer, cookie::SameSite},
};
use crosslogin_axum_login::{Adapter, server};
use subtle::ConstantTimeEq;
use url::{Position, Url, form_urlencoded};

const LOGIN_PAGE: &str = r#"<!doctype html><html lang="en"><title>Log in</title>
<meta name="viewport" content="width=device-width" />
<form method="post">
  <label>Username <input name="username" /></label>
  <label>Password <input name="password" type="password" /></label>
  <button>Log in</button>
</form>
<script type="module" async src="/crosslogin/element.js"></script>
<cross-login></cross-login>"#;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let port: u16 = env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let public_url = format!("http://localhost:{port}");
    let sessions = SessionManagerLayer::new(MemoryStore::default());
    let sessions = sessions.with_secure(false).with_same_site(SameSite::Lax);
    let auth_layer = AuthManagerLayerBuilder::new(Users, sessions).build();
    let routes = Router::new()
        .route("/", get(home))
        .route_layer(login_required!(Users, login_url = "/login"))
        .route("/login", get(Html(LOGIN_PAGE)).post(log_in));

    let adapter = Adapter::<Users>::start(server(&public_url), "/login", User::name).await?;
    let app = adapter.attach(routes).layer(auth_layer);

    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("Open {public_url}");
    Ok(axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?)
}

async fn home(auth: AuthSession<Users>) -> String {
    format!("Hello, {}", auth.user().await.map(|user| user.name()).unwrap_or_default())
}

async fn log_in(
    auth: AuthSession<Users>,
    RawQuery(query): RawQuery,
    Form(credentials): Form<Credentials>,
) -> Redirect {
    if let Ok(Some(user)) = auth.authenticate(credentials).await {
        let _ = auth.login(&user).await;
    }
    // Without a login, the next page sends the browser back to the form.
    Redirect::to(&return_path(&query.unwrap_or_default()).unwrap_or("/".into()))
}

/// Returns the `next` parameter, if it stays on this site.
fn return_path(query: &str) -> Option<String> {
    let (_, next) = form_urlencoded::parse(query.as_bytes()).find(|(name, _)| name == "next")?;
    let url = Url::parse("http://localhost").ok()?.join(&next).ok()?;
    Some(url[Position::BeforePath..].to_owned()).filter(|path| !path.starts_with("//"))
}

#[derive(Clone, Debug)]
struct User;

impl User {
    fn name(&self) -> String {
        "ann".into()
    }
}

impl AuthUser for User {
    type Id = u32;

    fn id(&self) -> u32 {
        1
    }

    fn session_auth_hash(&self) -> &[u8] {
        b"changes with the password"
    }
}

#[derive(serde::Deserialize)]
struct Credentials {
    username: String,
    password: String,
}

/// Stands in for your own user table and password check.
#[derive(Clone)]
struct Users;

impl AuthnBackend for Users {
    type User = User;
    type Credentials = Credentials;
    type Error = Infallible;

    async fn authenticate(&self, given: Credentials) -> Result<Option<User>, Infallible> {
        let is_right: bool = given.password.as_bytes().ct_eq(b"tutorial password").into();
        Ok((is_right && given.username == User.name()).then_some(User))
    }

    async fn get_user(&self, id: &u32) -> Result<Option<User>, Infallible> {
        Ok((*id == User.id()).then_some(User))
    }
}
