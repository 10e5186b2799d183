// Converts between Node's requests and responses, and Fetch's.

import { Readable } from "node:stream";

/** @import { IncomingMessage, ServerResponse } from "node:http" */

/**
 * @param {IncomingMessage} incoming
 * @returns {Headers}
 */
export function headersOf(incoming) {
  const fields = Object.entries(incoming.headers).filter(([name]) => !name.startsWith(":"));
  return new Headers(fields.map(([name, value]) => [name, String(value)]));
}

/**
 * @param {IncomingMessage & {originalUrl: string, body?: unknown}} incoming
 * @param {ServerResponse} outgoing
 * @returns {Request}
 */
export function toRequest(incoming, outgoing) {
  const leaving = new AbortController();
  outgoing.on("close", () => leaving.abort());
  // Fetch has no request for TRACE, and `handle` refuses any other method alike.
  const method = ["GET", "HEAD", "POST"].find((name) => name === incoming.method) ?? "PUT";
  const body = method === "POST" ? bodyOf(incoming) : undefined;
  const options = { method, headers: headersOf(incoming), body, signal: leaving.signal };
  // Only the path and the query are read, so the `Host` header need not be trusted.
  const url = `http://localhost${incoming.originalUrl}`;
  return new Request(url, Object.assign(options, { duplex: "half" }));
}

/**
 * @param {IncomingMessage & {body?: unknown}} incoming
 * @returns {BodyInit | undefined}
 */
function bodyOf(incoming) {
  if (!incoming.readableEnded) return /** @type {ReadableStream} */ (Readable.toWeb(incoming));
  // A body parser has read the stream.
  const { body } = incoming;
  return typeof body === "string" || Buffer.isBuffer(body) ? String(body) : JSON.stringify(body);
}

/**
 * @param {Response} response
 * @param {ServerResponse} outgoing
 */
export async function send(response, outgoing) {
  outgoing.statusCode = response.status;
  for (const [name, value] of response.headers) {
    if (name === "set-cookie") outgoing.appendHeader(name, value);
    else outgoing.setHeader(name, value);
  }
  outgoing.end(Buffer.from(await response.arrayBuffer()));
}
