// The Express adapter in Express 5 sites that differ from the tutorial's, through the packaged test helper.

import { once } from "node:events";
import { randomBytes } from "node:crypto";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

import { expect, test as base } from "../browser/support/fixtures.js";
import { freePort } from "../browser/support/programs.js";
import { installed } from "./support/steps.js";

const test = base.extend({
  // No demo site is needed.
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  baseURL: ({}, use) => use(undefined),

  async shop({ run, folder }, use) {
    const [express, session, { Passport }] = await Promise.all(
      ["express5", "express-session", "passport"].map(
        async (name) => (await installed(name)).default,
      ),
    );
    const { crosslogin, endSessions, isSessionActive, markOf, sameDeviceRequired } =
      await installed("crosslogin/express");
    const { Browser, logInWithPhone } = await installed("crosslogin/testing");
    const users = new Map([[7, { id: 7, displayName: "Ann", active: true }]]);
    const passport = new Passport();
    passport.serializeUser((user, done) => done(null, user.id));
    passport.deserializeUser((id, done) => done(null, users.get(id) ?? false));
    const account = ({ id, displayName, active }) => (active ? { id, name: displayName } : null);

    const app = express();
    app.use(express.raw({ type: "*/*" }));
    const sessions = session({ secret: "test", resave: false, saveUninitialized: false });
    app.use(sessions);
    app.use(passport.session());
    app.use((request, response, next) => {
      if (request.headers["x-token"]) request.user = request.session.secondFactor = users.get(7);
      next();
    });
    const enrolments = [];
    const onBrowserEnrolled = ({ name }) => enrolments.push(name);
    const isLoggedIn = ({ session }) => session.secondFactor;
    app.use(crosslogin(passport, { account, isLoggedIn, onBrowserEnrolled }));
    app.get("/passkey", (request, response) =>
      request.login(users.get(7), { passkey: true }, () =>
        response.end(String((request.session.secondFactor = true))),
      ),
    );
    app.get("/acr", (request, response) => response.json(markOf(request).acr));
    app.get("/login", (request, response) =>
      request.login(users.get(7), () =>
        response.end(String((request.session.secondFactor = !request.query.half))),
      ),
    );
    app.get("/second-factor", (request, response) =>
      response.json((request.session.secondFactor = true)),
    );
    app.get("/logout", (request, response) => request.logout(() => response.end()));
    app.get("/remember", (request, response) => {
      markOf(request).borrowed = "borrowed" in request.query;
      request.session.cookie.maxAge = 60_000;
      request.session.lastPath = request.url;
      response.end();
    });
    app.get("/cookie", (request, response) => response.end(request.headers.cookie));
    app.get("/password", sameDeviceRequired, (request, response) => response.end());
    app.get("/", (request, response) => response.json([request.user?.id, markOf(request)?.trust]));
    const listener = app.listen(0, "127.0.0.1");
    await once(listener, "listening");
    const sockets = new (await installed("socket.io")).Server(listener);
    sockets.engine.use(sessions);
    sockets.on("connection", (socket) =>
      socket.on("ask", async (answer) => answer(await isSessionActive(socket.request))),
    );

    const origin = `http://localhost:${listener.address().port}`;
    const key = randomBytes(32).toString("hex");
    const listen = `127.0.0.1:${await freePort()}`;
    const flags = [`--public-url=${origin}`, `--listen=${listen}`, `--api-key=${key}`];
    const server = run(
      "crosslogin",
      "serve",
      "--adapter",
      "--recent-login=5m",
      ...flags,
      `--database=sqlite://${folder}/db`,
    );
    await server.says(/listening on/);
    Object.assign(process.env, { CROSSLOGIN_API_KEY: key, CROSSLOGIN_LISTEN: listen });

    const phone = new Browser(origin);
    await phone.fetch("/login");
    await use({ users, enrolments, phone, server, Browser, logInWithPhone, endSessions });
    delete process.env.CROSSLOGIN_API_KEY;
    delete process.env.CROSSLOGIN_LISTEN;
    sockets.disconnectSockets(true);
    listener.close().closeAllConnections();
  },
});

const whoIs = async (browser) => (await browser.fetch("/")).json();

test("calling req.login again does not remove a session's mark", async ({ shop }) => {
  const computer = await shop.logInWithPhone(shop.phone);
  await computer.fetch("/login");
  expect(await whoIs(computer)).toEqual([7, "opened"]);
  expect((await computer.fetch("/password")).status).toBe(403);
  expect((await shop.phone.fetch("/password")).status).toBe(200);

  await shop.endSessions(7);
  await expect.poll(() => whoIs(computer)).toEqual([null, null]);
  await computer.fetch("/login");
  expect(await whoIs(computer)).toEqual([7, null]);
});

test("Passport's inactive or deleted user is refused at either step", async ({ shop }) => {
  const ann = shop.users.get(7);
  for (const close of [
    () => shop.users.set(7, { ...ann, active: false }),
    () => shop.users.clear(),
  ]) {
    shop.users.set(7, ann);
    const computer = new shop.Browser(shop.phone.origin);
    const send = computer.fetch.bind(computer);
    computer.fetch = (path, options) => (path.includes("redeem") && close(), send(path, options));
    await expect(shop.logInWithPhone(shop.phone, computer)).rejects.toThrow("view answered 403");
    await expect(shop.logInWithPhone(shop.phone)).rejects.toThrow("no_account");
  }
});

test("a phone can vouch only after its second factor, which counts as a recent login", async ({
  shop,
}) => {
  const phone = new shop.Browser(shop.phone.origin);
  await phone.fetch("/login?half=1");
  await expect(shop.logInWithPhone(phone)).rejects.toThrow("no_account");
  await phone.fetch("/second-factor");
  expect(await whoIs(await shop.logInWithPhone(phone))).toEqual([7, "opened"]);
});

test("ending sessions in production without a key is an error", async ({ shop }) => {
  Object.assign(process.env, { NODE_ENV: "production", CROSSLOGIN_API_KEY: "" });
  const ending = shop.endSessions(7);
  delete process.env.NODE_ENV;
  await expect(ending).rejects.toThrow("set CROSSLOGIN_API_KEY");
});

test("a user without a session, as from a bearer token, cannot vouch", async ({ shop }) => {
  const script = new shop.Browser(shop.phone.origin);
  const send = script.fetch.bind(script);
  script.fetch = (path, { headers, ...rest }) =>
    send(path, { ...rest, headers: { ...headers, "x-token": "1" } });
  await expect(shop.logInWithPhone(script)).rejects.toThrow("no_account");
});

test("without the server, only Passport's marked sessions wait, and they can log out", async ({
  shop,
}) => {
  const computer = await shop.logInWithPhone(shop.phone);
  await shop.server.stop();
  await expect.poll(async () => (await computer.fetch("/")).status).toBe(503);
  await shop.phone.fetch("/logout");
  await shop.phone.fetch("/login");
  expect(await whoIs(shop.phone)).toEqual([7, null]);
  await computer.fetch("/logout");
  expect(await whoIs(computer)).toEqual([null, null]);
});

test("the page of a session that cannot be checked offers a logout", async ({ shop }) => {
  const computer = await shop.logInWithPhone(shop.phone);
  await shop.server.stop();
  const page = () => computer.fetch("/", { headers: { accept: "text/html" } });
  await expect.poll(async () => (await page()).status).toBe(503);
  const [, action] = /<form method="post" action="(.*?)"/.exec(await (await page()).text());
  await computer.fetch(action, { method: "POST" });
  expect(await whoIs(computer)).toEqual([null, null]);
});

test("a WebSocket's check fails once its marked session has ended", async ({ shop }) => {
  const { io } = await installed("socket.io-client");
  async function socketOf(browser) {
    const extraHeaders = { cookie: await (await browser.fetch("/cookie")).text() };
    return io(browser.origin, { transports: ["websocket"], forceNew: true, extraHeaders });
  }
  const ofComputer = await socketOf(await shop.logInWithPhone(shop.phone));
  const ofPhone = await socketOf(shop.phone);
  expect(await ofComputer.emitWithAck("ask")).toBe(true);
  await shop.endSessions(7);
  await expect.poll(() => ofComputer.emitWithAck("ask")).toBe(false);
  await shop.server.stop();
  expect(await ofComputer.emitWithAck("ask")).toBe(false);
  expect(await ofPhone.emitWithAck("ask")).toBe(true);
});

test("a request that is passed on to a silent server gets 503", async ({ shop }) => {
  shop.server.child.kill("SIGSTOP");
  // A timeout must outlive a garbage collection, which `AbortSignal.any` does not ensure in Node 20.
  setFlagsFromString("--expose-gc");
  const collecting = setInterval(runInNewContext("gc"), 500);
  const { status } = await shop.phone.fetch("/crosslogin/element.js");
  clearInterval(collecting);
  shop.server.child.kill("SIGCONT");
  expect(status).toBe(503);
});

test("a passkey login enrols its browser, and another login does not", async ({ shop }) => {
  for (const [route, acr] of [
    ["/login", "remembered"],
    ["/passkey", "enrolled"],
  ]) {
    const computer = new shop.Browser(shop.phone.origin);
    await computer.fetch(route);
    // This site's login is finished only after `req.login`, so the next request reports it.
    await computer.fetch("/");
    await computer.fetch("/logout");
    await shop.logInWithPhone(shop.phone, computer);
    expect(await (await computer.fetch("/acr")).json()).toBe(acr);
  }
  expect(shop.enrolments).toEqual([]);
});

test("the site is told of an enrolment", async ({ shop }) => {
  const post = async (browser, path, body) => {
    const options = { method: "POST", headers: { "content-type": "application/json" } };
    const route = path.startsWith("/") ? path : `/crosslogin/${path}`;
    return (await browser.fetch(route, { ...options, body: JSON.stringify(body) })).json();
  };
  const [session_id, claim_token] = [0, 1].map(() => randomBytes(32).toString("base64url"));
  const { phone } = shop;
  const login = { session_id, method: "redirect" };
  await post(phone, "login", { ...login, step: "start" });
  const { confirmation } = await post(phone, "vouch", { session_id, action: "show" });
  const { location } = await post(phone, "vouch", { session_id, action: "confirm", confirmation });
  const finish = { step: "finish", code: location.split("&code=")[1], enrol_browser: true };
  const { approve_token, address } = await post(phone, "login", { ...login, ...finish });
  const tv = new shop.Browser(phone.origin);
  const { digits, finalize_token } = await post(tv, address, { claim_token });
  await post(phone, "approve", { approve_token, action: "approve", digits });
  await tv.fetch((await post(tv, "finalize", { finalize_token, deliver: "cookie" })).redirect);
  expect(shop.enrolments).toEqual(["Ann"]);
});

test("a route cannot give a borrowed session's cookie an expiry", async ({ shop }) => {
  const computer = await shop.logInWithPhone(shop.phone);
  const cookieAfter = async (path) => (await computer.fetch(path)).headers.get("set-cookie");
  expect(await cookieAfter("/remember")).toContain("Expires");
  // express-session does not send a cookie again that has no expiry.
  expect(await cookieAfter("/remember?borrowed")).toBeNull();
});
