// The vouch view, the redeem view, and the way through to the server's public routes.

import { BASE, Unavailable, browserHeaders, call, forward, requiredServer } from "./server.js";
import { endRecord } from "./sessions.js";

/** @import { Account, Mark } from "./sessions.js" */

/**
 * @typedef {object} Service What the framework knows and does, for one request.
 * @property {string} [peer] The IP address of the request's connection, if the framework tells.
 * @property {() => Promise<Visitor | null>} visitor Resolves with null if nobody is logged in.
 * @property {(returnPath: string) => Response} toLogin Redirects to the service's login.
 * @property {(login: Login) => Promise<string | null>} logIn Starts a marked session. Resolves with
 *   the path to go to if the browser asked for none, or with null if the account is inactive.
 * @property {() => Promise<void>} logOut
 * @property {(account: Account) => unknown} [onBrowserEnrolled] Is called once a person has enrolled
 *   a browser, so that the service can notify them.
 */

/**
 * @typedef {object} Visitor
 * @property {Account | null} account Null if the account is inactive.
 * @property {boolean} marked
 * @property {string} data Any text, which `logIn` gets on the other device.
 */

/** @typedef {{account: Account, data: string, mark: Mark}} Login */

/**
 * @typedef {Mark & {account: Account, data: string | null, return_path: string | null, cookies: string[]}} Redeemed
 */

const WELL_KNOWN = "/.well-known/crosslogin";
/** The routes that a browser may reach. Nothing else is forwarded, so the private API is not. */
const PUBLIC_ROUTE =
  /^(login|claim|approve|finalize|remote-logout|confirm\/next|ipv4|qr|dialog|logo|arrival|healthz|(client|element)\.js|assets(\/[\w-]+)+\.(js|css)|[gG][oO]\/[^/.]*\/?)$/;
/** The server refuses a body of this size, so there is no need to read more. */
const TOO_LARGE = 64 * 1024 + 1;

/**
 * @param {string} path
 * @returns {boolean} Whether `handle` must get the requests for this path.
 */
export function isOurs(path) {
  return path.startsWith(BASE) || path === WELL_KNOWN;
}

/**
 * Answers a request for a path under `/crosslogin/`, or for `/.well-known/crosslogin`.
 * @param {Request} request
 * @param {Service} service
 * @returns {Promise<Response>}
 */
export async function handle(request, service) {
  const { method, headers, signal } = request;
  const url = new URL(request.url);
  const route = url.pathname.startsWith(BASE) ? url.pathname.slice(BASE.length) : "";
  try {
    if (!["GET", "HEAD", "POST"].includes(method)) return new Response(null, { status: 405 });
    if (route === "vouch" && method === "POST") return await vouch(request, service);
    if (route === "redeem" && method === "GET") return await redeem(request, service);
    if (route === "vouch" && !(await service.visitor()))
      return service.toLogin(url.pathname + url.search);
    if (route !== "vouch" && !PUBLIC_ROUTE.test(route) && url.pathname !== WELL_KNOWN)
      return new Response(null, { status: 404 });
    const body = method === "POST" ? await readBody(request) : undefined;
    return await forward(url.pathname, headers, { body, peer: service.peer, signal });
  } catch (error) {
    // A browser that leaves during a long poll is no failure, and reads no response.
    return signal.aborted ? new Response(null, { status: 503 }) : unavailable(error, headers);
  }
}

/**
 * @param {Request} request
 * @param {Service} service
 * @returns {Promise<Response>}
 */
async function vouch(request, service) {
  const { account = null, marked = false, data } = (await service.visitor()) ?? {};
  // The server refuses the null that stands for a body which is not JSON.
  const body = await new Response(await readBody(request)).json().catch(() => null);
  const report = { headers: browserHeaders(request.headers), body, account, marked, data };
  const { response, reply } = await call(await requiredServer(request.headers), "vouch", report);
  if (reply.status === "log_out") await service.logOut();
  return response;
}

/**
 * @param {Request} request
 * @param {Service} service
 * @returns {Promise<Response>}
 */
async function redeem({ url, headers }, service) {
  const code = new URL(url).searchParams.get("code") ?? "";
  const server = await requiredServer(headers);
  const { reply } = await call(server, "redeem", { headers: browserHeaders(headers), code });
  if (reply.status !== "redeemed") return errorPage("expired", headers);

  const { account, data, record, trust, acr, borrowed, return_path, cookies } =
    /** @type {Redeemed} */ (reply);
  const mark = { record, trust, acr, borrowed };
  const landing = data === null ? null : await service.logIn({ account, data, mark });
  if (landing === null) {
    await endRecord(mark);
    return errorPage("inactive", headers);
  }
  if (reply.enrolled_browser) await service.onBrowserEnrolled?.(account);
  return redirect(return_path ?? landing, cookies);
}

/**
 * @param {string} location
 * @param {string[]} [cookies]
 * @returns {Response}
 */
export function redirect(location, cookies = []) {
  const headers = new Headers({ location, "cache-control": "no-store" });
  for (const cookie of cookies) headers.append("set-cookie", cookie);
  return new Response(null, { status: 303, headers });
}

/**
 * Returns one of the server's pages that say why a request is refused.
 * @param {"expired" | "inactive" | "marked"} cause
 * @param {Headers} headers
 * @returns {Promise<Response>}
 */
export function errorPage(cause, headers) {
  return forward(`${BASE}stopped/${cause}`, headers).catch((error) => unavailable(error, headers));
}

/**
 * Logs and answers an `Unavailable`, and throws any other error.
 * @param {unknown} error
 * @param {Headers} requestHeaders
 * @param {string} [page] The HTML for a browser, in place of the default sentence.
 * @returns {Response}
 */
export function unavailable(error, requestHeaders, page) {
  if (!(error instanceof Unavailable)) throw error;
  console.error(`crosslogin: ${error.message}`);
  const sentence = "Logging in with a phone is unavailable at the moment. Try again shortly.";
  const options = { status: 503, headers: { "cache-control": "no-store", "retry-after": "2" } };
  return requestHeaders.get("accept")?.includes("text/html")
    ? new Response(new Blob([page ?? sentence], { type: "text/html" }), options)
    : Response.json({ error: "unavailable", error_description: sentence }, options);
}

/**
 * @param {Request} request
 * @returns {Promise<Blob>}
 */
async function readBody(request) {
  const reader = request.body?.getReader();
  const chunks = [];
  for (let size = 0; reader && size < TOO_LARGE;) {
    const { value, done } = await reader.read();
    if (done) break;
    chunks.push(value);
    size += value.length;
  }
  return new Blob(chunks).slice(0, TOO_LARGE);
}
