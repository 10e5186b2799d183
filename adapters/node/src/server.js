// Finds this process's server, and sends it requests (docs/adapter-contract.md).

import { startForDevelopment } from "./program.js";

export const BASE = "/crosslogin/";

/** The request headers that the server needs. `Authorization` is not among them. */
const BROWSER_HEADERS = `accept-language content-type cookie if-none-match origin sec-fetch-site
  sec-purpose user-agent forwarded x-forwarded-for x-forwarded-host x-real-ip
  cf-connecting-ip fastly-client-ip true-client-ip`.split(/\s+/);
const HOP_BY_HOP = ["connection", "content-length", "date", "keep-alive", "transfer-encoding"];
/** In milliseconds. */
const TIMEOUT = 3000;
/** In milliseconds. The server holds a long poll, which is always a POST, for up to 25 seconds. */
const LONG_POLL_TIMEOUT = 30_000;

/** @typedef {{address: string, key: string}} Server */

/**
 * A bundler may load this module several times in one process, and all copies share one server.
 * @type {{development?: Promise<Server>}}
 */
const shared = (Object(globalThis)[Symbol.for("crosslogin server")] ??= {});

/** The server cannot be used at the moment. The message says why. */
export class Unavailable extends Error {}

/** @returns {boolean} */
export function isDevelopment() {
  return !process.env.CROSSLOGIN_API_KEY?.trim() && process.env.NODE_ENV !== "production";
}

/**
 * Returns the server, or in development nothing if this process has not started the server.
 * @returns {Promise<Server | undefined>}
 */
export async function runningServer() {
  return isDevelopment() ? shared.development?.catch(() => undefined) : configuredServer();
}

/** @returns {Server} */
function configuredServer() {
  const key = process.env.CROSSLOGIN_API_KEY?.trim();
  if (key) return { address: process.env.CROSSLOGIN_LISTEN?.trim() || "127.0.0.1:8080", key };
  throw new Unavailable(
    "In production, set CROSSLOGIN_API_KEY and run `crosslogin serve --adapter`.",
  );
}

/**
 * Returns the server. In development, starts it for the port that a request came to.
 * @param {Headers} headers That request's headers.
 * @returns {Promise<Server>}
 */
export async function requiredServer(headers) {
  if (!isDevelopment()) return configuredServer();
  try {
    const publicUrl = process.env.CROSSLOGIN_PUBLIC_URL || localOrigin(headers);
    shared.development ??= startForDevelopment(publicUrl, () => delete shared.development);
    return await shared.development;
  } catch (error) {
    throw new Unavailable(Object(error).message, { cause: error });
  }
}

/**
 * @param {Headers} headers
 * @returns {string}
 */
function localOrigin(headers) {
  const scheme = headers.get("x-forwarded-proto") === "https" ? "https" : "http";
  const url = new URL(`${scheme}://${headers.get("host")}`);
  // A login needs a host name, so 127.0.0.1 will not do.
  if (!url.hostname.endsWith(".localhost")) url.hostname = "localhost";
  return url.origin;
}

/**
 * @param {Headers} headers
 * @returns {Record<string, string>}
 */
export function browserHeaders(headers) {
  const selected = [...headers].filter(([name]) => BROWSER_HEADERS.includes(name));
  // Fetch does not let a caller set `Host`.
  return { "x-forwarded-host": headers.get("host") ?? "", ...Object.fromEntries(selected) };
}

/**
 * Passes on a browser's request.
 * @param {string} path
 * @param {Headers} headers
 * @param {{body?: Blob, peer?: string, signal?: AbortSignal}} [request] A request with a body is a
 *   POST. `peer` is the IP address of the connection on which the request came.
 * @returns {Promise<Response>}
 */
export async function forward(path, headers, { body, peer = "", signal } = {}) {
  const server = await requiredServer(headers);
  const { createHash } = process.getBuiltinModule("node:crypto");
  const ownHeaders = {
    "accept-encoding": "identity",
    "crosslogin-adapter": createHash("sha256").update(server.key).digest("base64url"),
    "crosslogin-peer": peer,
  };
  // In Node 20, `AbortSignal.any` lets the signal of `AbortSignal.timeout` be garbage-collected.
  const timeout = new AbortController();
  const expire = () => timeout.abort(new Error("no answer in time"));
  const timer = setTimeout(expire, body ? LONG_POLL_TIMEOUT : TIMEOUT);
  return send(server, path, {
    method: body ? "POST" : "GET",
    headers: { ...browserHeaders(headers), ...ownHeaders },
    body,
    signal: signal ? AbortSignal.any([signal, timeout.signal]) : timeout.signal,
  }).finally(() => clearTimeout(timer));
}

/**
 * Calls the private API. A refusal is returned, and a failure is thrown.
 * @param {Server} server
 * @param {string} route
 * @param {object} request
 * @returns {Promise<{response: Response, reply: Record<string, unknown>}>}
 */
export async function call(server, route, request) {
  const response = await send(server, `${BASE}private/${route}`, {
    method: "POST",
    headers: { authorization: `Bearer ${server.key}`, "content-type": "application/json" },
    body: JSON.stringify(request),
    signal: AbortSignal.timeout(TIMEOUT),
  });
  if (response.status === 404)
    throw new Unavailable("Start Crosslogin's server with `crosslogin serve --adapter`.");
  const reply = await response
    .clone()
    .json()
    .catch(() => undefined);
  if (!reply) throw new Unavailable("Something other than Crosslogin's server answered.");
  if (reply.error === "no_session")
    throw new Unavailable("Crosslogin's server has another CROSSLOGIN_API_KEY.");
  if (response.status >= 500)
    throw new Unavailable("Crosslogin's server failed. Its log has the cause.");
  return { response, reply };
}

/**
 * @param {Server} server
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>} A response that has arrived whole, and whose headers can be changed.
 */
async function send({ address }, path, options) {
  try {
    const url = `http://${address}${path}`;
    const response = await fetch(url, { ...options, redirect: "manual", cache: "no-store" });
    const body = await response.arrayBuffer();
    const headers = [...response.headers].filter(([name]) => !HOP_BY_HOP.includes(name));
    return new Response(body.byteLength ? body : null, { status: response.status, headers });
  } catch (error) {
    const cause = Object(error).cause?.message ?? Object(error).message;
    throw new Unavailable(`Crosslogin's server at ${address} cannot be reached: ${cause}`);
  }
}
