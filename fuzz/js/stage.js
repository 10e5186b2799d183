// Replays to a JavaScript role the replies that the Rust role got, and records what the role does.

import { setMaxListeners } from "node:events";

import { Failure, Site } from "../../server/web/protocol/exchange.js";
import * as clock from "./clock.js";

/** @import { Json } from "../../server/web/protocol/exchange.js" */
/** @import { Decision } from "../../server/web/types/api.js" */

/** @typedef {{status: number, retryAfter: number | null, text: string}} Reply */
/**
 * @typedef {object} Step
 * @property {string | null} action The `action` field of the request that this step waits for.
 * @property {Decision} [decision] The person's decision. If this is set, the request stays
 *   unanswered.
 * @property {Reply | null} reply `null` if the reply is lost.
 * @property {number} seconds How long the reply takes.
 * @property {boolean} timed Whether the time of the request is recorded.
 */
/** @typedef {{at: number, path: string, body: Json | null, answer: (reply: Reply | null) => void}} Request */

const ORIGIN = "https://shop.example";
/** Real milliseconds after which a role that has neither sent a request nor ended is stuck. */
const STUCK_TIMEOUT = 60_000;
/**
 * How many further requests are recorded, and their replies lost, after the last step. Two are
 * enough to show that a role keeps sending.
 */
const SPARE_STEPS = 2;

export class Stage {
  /** @type {unknown[]} */
  #trace = [];
  /** @type {Request[]} */
  #open = [];
  #isOver = false;
  /** @type {(decision: Decision) => void} */
  #decide = () => {};

  constructor() {
    clock.reset();
    const send = /** @type {typeof fetch} */ ((url, options) => this.#send(String(url), options));
    const { signal } = new AbortController();
    // Each button press leaves an abort listener until its deadline, and Node warns above ten.
    setMaxListeners(0, signal);
    this.site = new Site(ORIGIN, signal, () => {}, send);
  }

  /**
   * @param {Promise<unknown>} login
   * @param {Step[]} steps
   * @returns {Promise<unknown[]>} The trace.
   */
  async play(login, steps) {
    login.then(
      (outcome) => this.end(outcome),
      (error) => this.end(error instanceof Failure ? error.code : `thrown: ${error}`),
    );
    const lost = { action: steps.at(-1)?.action ?? null, reply: null, seconds: 0, timed: true };
    for (const step of [...steps, ...Array(SPARE_STEPS).fill(lost)]) {
      const request = await this.#request(step.action);
      if (!request) break;
      if (step.decision) this.#decide(step.decision);
      else await this.#answer(request, step);
      await clock.settle();
    }
    return this.#trace;
  }

  /** @param {unknown} entry */
  note(entry) {
    if (!this.#isOver) this.#trace.push(entry);
  }

  /** @param {unknown} outcome */
  end(outcome) {
    this.note({ end: outcome });
    this.#isOver = true;
  }

  /** @returns {Promise<Decision>} */
  decision() {
    return new Promise((resolve) => (this.#decide = resolve));
  }

  /**
   * Advances the virtual clock until the role has sent a request with `action`, or has ended.
   * @param {string | null} action
   * @returns {Promise<Request | undefined>}
   */
  async #request(action) {
    for (const start = Date.now(); !this.#isOver && Date.now() < start + STUCK_TIMEOUT;) {
      await clock.settle();
      const request = this.#open.find((open) => (open.body?.action ?? null) === action);
      if (request) return request;
      if (!this.#isOver) clock.runTimer();
    }
  }

  /**
   * @param {Request} request
   * @param {Step} step
   */
  async #answer(request, { reply, seconds, timed }) {
    const { at, path, body } = request;
    this.#open.splice(this.#open.indexOf(request), 1);
    this.note({ at: timed ? at : null, path, body });
    await clock.pass(seconds);
    request.answer(reply);
  }

  /**
   * @param {string} url
   * @param {RequestInit} [options]
   * @returns {Promise<unknown>}
   */
  #send(url, { body = "null", keepalive } = {}) {
    const path = url.replace(ORIGIN, "");
    const request = { at: performance.now(), path, body: JSON.parse(String(body)) };
    // Only a real browser can have a cookie that names an application, which this field overrides.
    if (request.body?.application === "") delete request.body.application;
    return new Promise((resolve, reject) => {
      /** @param {Reply | null} reply */
      const answer = (reply) => (reply ? resolve(response(reply)) : reject(new TypeError()));
      // The role does not wait for the reply to a cancel request.
      if (keepalive) this.note(request);
      else this.#open.push({ ...request, answer });
    });
  }
}

/**
 * Returns the parts of a `Response` that a role reads. A real `Response` cannot be constructed as
 * an opaque redirect.
 * @param {Reply} reply
 */
function response({ status, retryAfter, text }) {
  const headers = new Map(retryAfter === null ? [] : [["retry-after", String(retryAfter)]]);
  return status >= 300 && status < 400
    ? { type: "opaqueredirect", status: 0, headers: new Map(), text: async () => "" }
    : { type: "basic", status, headers, text: async () => text };
}
