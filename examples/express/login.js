// A password login with Passport. The two lines that name crosslogin add the login by phone.

const { randomBytes, scryptSync, timingSafeEqual } = require("node:crypto");
const express = require("express");
const session = require("express-session");
const passport = require("passport");
const LocalStrategy = require("passport-local");
const { crosslogin } = require("crosslogin/express");

// Stands in for your own user table and password check.
const hash = (/** @type {string} */ password) => scryptSync(password, "tutorial", 32);
const ann = { id: 1, username: "ann" };
passport.use(
  new LocalStrategy.Strategy((username, password, done) => {
    const isRight = timingSafeEqual(hash(String(password)), hash("tutorial password"));
    done(null, isRight && username === ann.username && ann);
  }),
);
passport.serializeUser((user, done) => done(null, Object(user).id));
passport.deserializeUser((id, done) => done(null, id === ann.id && ann));

const app = (module.exports = express.Router());
const secret = randomBytes(32).toString("hex");
app.use(session({ secret, resave: false, saveUninitialized: false, cookie: { sameSite: "lax" } }));
app.use(passport.session());
app.use(crosslogin(passport, { loginUrl: "/login" }));

app.get("/login", (request, response) => {
  response.send(`<meta name="viewport" content="width=device-width" />
    <form method="post">
      <label>Username <input name="username" /></label>
      <label>Password <input name="password" type="password" /></label>
      <button>Log in</button>
    </form>
    <script type="module" async src="/crosslogin/element.js"></script>
    <cross-login></cross-login>`);
});
app.post(
  "/login",
  passport.authenticate("local", { successRedirect: "/", failureRedirect: "/login" }),
);
app.post("/logout", (request, response) => request.logout(() => response.redirect("/")));
app.get("/", (request, response) => {
  if (!request.user) return response.redirect("/login");
  response.send(
    `Hello, ${ann.username} <form method="post" action="/logout"><button>Log out</button></form>`,
  );
});
