"""A Flask application that logs in with Authlib. FLASK_ variables configure it."""

import secrets

from authlib.integrations.flask_client import OAuth
from flask import Flask, url_for

app = Flask(__name__)
app.secret_key = secrets.token_hex()
app.config.from_prefixed_env(loads=str)
home = OAuth(app).register(
    "home",
    server_metadata_url=f"{app.config['ISSUER']}/.well-known/openid-configuration",
    client_kwargs={"scope": "openid profile email"},
)


@app.route("/login")
def login():
    return home.authorize_redirect(url_for("back", _external=True))


@app.route("/back")
def back():
    token = home.authorize_access_token()
    return {"id_token": token["userinfo"], "userinfo": home.userinfo(token=token)}
