// A service that checks its own passwords. The sidecar keeps the cross-device logins and sessions.

import { scryptSync, timingSafeEqual } from "node:crypto";
import { createServer, request as forward } from "node:http";
import { json } from "node:stream/consumers";

const { PORT = "3000", SIDECAR = "http://127.0.0.1:8080", CROSSLOGIN_API_KEY } = process.env;

/**
 * Replace this with your own password check, which needs a salt for each account and a rate limit.
 * @param {string} password
 */
const hash = (password) => scryptSync(password, "tutorial", 32);
const user = { id: "1", name: "ann", hash: hash("tutorial password") };

/**
 * Answers the app's requests to the login endpoint.
 * @param {Record<string, unknown>} body
 * @param {string} [address] The app's IP address, which identifies a same-network browser.
 * @returns {Promise<Response>}
 */
async function logIn({ session_id, method, name, password, app_proof, pairing_token }, address) {
  if (!method)
    return Response.json({ status: "methods", methods: ["password"], name: "My service" });
  if (!timingSafeEqual(hash(String(password)), user.hash) || name !== user.name) {
    const refusal = {
      error: "authentication_failed",
      error_description: "Wrong name or password.",
    };
    return Response.json(refusal, { status: 401 });
  }
  const account = { id: user.id, name: user.name };
  return fetch(`${SIDECAR}/crosslogin/private/authenticated`, {
    method: "POST",
    headers: { "content-type": "application/json", authorization: `Bearer ${CROSSLOGIN_API_KEY}` },
    body: JSON.stringify({ session_id, account, address, app_proof, pairing_token }),
  });
}

/**
 * @param {string} cookie
 * @returns {Promise<Response>}
 */
async function home(cookie) {
  const session = await fetch(`${SIDECAR}/crosslogin/session`, { headers: { cookie } });
  if (session.ok) return new Response(`Hello, ${(await session.json()).account.name}`);
  return new Response(`<a href="/crosslogin/signin">Log in</a>`, {
    headers: { "content-type": "text/html" },
  });
}

createServer(async (request, response) => {
  // Behind a proxy, read the client's IP address from the proxy's X-Forwarded-For header.
  const {
    method,
    url = "/",
    socket: { remoteAddress: address },
  } = request;
  const headers = { ...request.headers, "x-forwarded-for": address };
  const isLogin = method === "POST" && url === "/crosslogin/login";
  // The sidecar must be served from this origin. In production, your reverse proxy does that.
  if (!isLogin && /^\/(crosslogin\/(?!private)|\.well-known\/crosslogin$)/.test(url)) {
    const onward = forward(SIDECAR, { method, path: url, headers }, (reply) => {
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    return request.pipe(onward.on("error", () => response.destroy()));
  }
  const answering = isLogin
    ? json(request).then((body) => logIn(Object(body), address))
    : home(headers.cookie ?? "");
  const reply = await answering.catch(() =>
    Response.json({ error: "unavailable" }, { status: 503 }),
  );
  const type = reply.headers.get("content-type") ?? "text/plain";
  response.writeHead(reply.status, { "content-type": type, "cache-control": "no-store" });
  response.end(await reply.text());
}).listen(Number(PORT), "127.0.0.1", () => console.log(`Open http://localhost:${PORT}`));
