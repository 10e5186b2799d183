// Sends the protocol's requests to one origin (docs/protocol.md, "Requests"). Redirects are never
// followed (rule C1), and transient errors are retried until the deadline (rule C3).

import { aborted, following, listen, stopIfAborted } from "./signals.js";
import { sameOriginPath } from "./values.js";

/** @import { Refusal } from "../types/api.js" */

/** The longest time for which a server holds a long poll, in seconds. */
export const MAX_WAIT = 25;
/** How long a request is retried if no login's deadline applies, in seconds. */
const RETRY_PERIOD = 20;
/** The timeout of a request in seconds, on top of the wait that a long poll asks for. */
const REQUEST_TIMEOUT = 10;

/** @typedef {Record<string, unknown>} Json A JSON object whose fields have not been checked. */
/**
 * @typedef {(object | Json) & {wait?: number}} Body A request's body. `wait` makes it a long poll.
 */
/** @typedef {Json & Partial<Refusal>} Received A response's body, which may be an error. */

/** A failed protocol step. `code` is the server's error code, if the server sent one. */
export class Failure extends Error {
  /**
   * @param {string} code
   * @param {{body?: Partial<Refusal>, retryAfter?: number}} [details] `retryAfter`, in seconds, is
   *   set only for a transient error.
   */
  constructor(code, { body = {}, retryAfter } = {}) {
    super(code);
    this.code = code;
    this.body = body;
    this.retryAfter = retryAfter;
  }
}

/**
 * Reads the monotonic clock, in seconds. Changing the device's date does not affect this clock.
 * @returns {number}
 */
export function now() {
  return performance.now() / 1000;
}

/**
 * Waits until `now()` reaches `moment`, and rejects if `signal` is aborted. No timer is set for a
 * moment in the past, because timers can stall in a hidden tab.
 * @param {number} moment
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export async function sleepUntil(moment, signal) {
  if (moment > now()) await aborted(following([signal], moment - now()).signal);
  stopIfAborted(signal);
}

/** An HTTP client for the protocol's endpoints on one origin. */
export class Site {
  #pollRestart = new AbortController();
  #pausesWhenHidden = false;
  /** When polling last resumed because the page became visible, on the clock of `now()`. */
  wokeAt = -Infinity;

  /**
   * @param {string} origin
   * @param {AbortSignal} signal Stops every request and every wait.
   * @param {(troubled: boolean) => void} report Called with true before a retry, and with false
   *   after a success.
   * @param {typeof fetch} [send]
   */
  constructor(origin, signal, report, send = fetch) {
    this.send = send.bind(globalThis);
    this.origin = origin;
    this.signal = signal;
    this.report = report;
  }

  /**
   * Throws if the origin has a well-known file that does not list the paths or the delivery
   * (docs/protocol.md, "The well-known file").
   * @param {Record<string, string>} paths
   * @param {string} [deliver]
   * @returns {Promise<Json | null>} The file, or null if the origin has none.
   */
  async checkWellKnown(paths, deliver) {
    const file = await this.retrying(() => this.#wellKnown());
    if (!file) return null;
    if (file.version !== 1 || !Array.isArray(file.deliver)) throw new Failure("invalid_reply");
    if (Object.entries(paths).some(([role, path]) => sameOriginPath(file[role]) !== path)) {
      throw new Failure("unlisted_path");
    }
    if (deliver && !file.deliver.includes(deliver)) throw new Failure("delivery_refused");
    return file;
  }

  /**
   * Posts a request, and retries after transient errors until `deadline`.
   * @template [Reply=unknown]
   * @param {string} path
   * @param {Body} body
   * @param {number} [deadline]
   * @returns {Promise<Reply>}
   */
  post(path, body, deadline) {
    return this.retrying(() => this.postOnce(path, body), deadline);
  }

  /**
   * Like `post`, but builds the body for each attempt, and also returns the time at which the
   * last attempt was sent.
   * @template [Reply=unknown]
   * @param {string} path
   * @param {() => Body} body
   * @param {number} deadline
   * @returns {Promise<{sent: number, reply: Reply}>}
   */
  poll(path, body, deadline) {
    /** @type {() => Promise<{sent: number, reply: Reply}>} */
    const attempt = async () => ({ sent: now(), reply: await this.postOnce(path, body()) });
    return this.retrying(attempt, deadline);
  }

  /**
   * Posts a request without retrying after an error. An error reply is thrown as a Failure
   * (docs/protocol.md, "Errors"). The caller names the reply's type. Only `status` is checked here,
   * so the caller must validate any field for which it does not trust the server.
   * @template [Reply=unknown]
   * @param {string} path
   * @param {Body} body
   * @returns {Promise<Reply>}
   */
  async postOnce(path, body) {
    if (body.wait && this.#pausesWhenHidden && document.hidden) {
      while (document.hidden && !this.signal.aborted) await aborted(this.#pollRestart.signal);
      this.wokeAt = now();
      // This request is not a long poll, because the login may have expired in the meantime.
      return this.postOnce(path, { ...body, wait: undefined });
    }
    const restartSignal = body.wait ? this.#pollRestart.signal : undefined;
    const answer = await this.#fetch(path, postOptions(body), body.wait, restartSignal).catch(
      (error) => {
        if (!restartSignal?.aborted || this.signal.aborted) throw error;
      },
    );
    if (!answer) return this.postOnce(path, body);
    const { response, json } = answer;
    if (response.type === "opaqueredirect") throw new Failure("redirected");
    if (response.status === 429 || response.status >= 500) throw transientFailure(response, json);
    if (response.status === 200 && typeof json?.status === "string")
      return /** @type {Reply} */ (json);
    if (typeof json?.error === "string") throw new Failure(json.error, { body: json });
    throw new Failure("invalid_reply");
  }

  /**
   * Posts once with `keepalive`, so that the request is sent even if the window closes.
   * @param {string} path
   * @param {Body} body
   */
  postAndForget(path, body) {
    const options = { ...postOptions(body), keepalive: true };
    this.send(this.origin + path, { ...options, redirect: "manual" }).catch(() => {});
  }

  /**
   * Restarts a long poll when the page becomes visible, because a device that slept may have lost
   * the connection without noticing.
   */
  nudgeWhenShown() {
    const restartPoll = () => {
      if (document.hidden && !this.#pausesWhenHidden) return;
      this.#pollRestart.abort();
      this.#pollRestart = new AbortController();
    };
    listen(document, "visibilitychange", restartPoll, this.signal);
  }

  /**
   * Pauses long polling while the page is hidden. This also needs a call to `nudgeWhenShown`.
   * @param {boolean} [pauses]
   */
  restWhenHidden(pauses = true) {
    this.#pausesWhenHidden = pauses;
    this.signal.addEventListener("abort", () => this.#pollRestart.abort());
  }

  /**
   * Repeats `attempt` after each transient error, until it succeeds or `deadline` would pass.
   * @template T
   * @param {() => Promise<T>} attempt
   * @param {number} [deadline]
   * @returns {Promise<T>}
   */
  async retrying(attempt, deadline = now() + RETRY_PERIOD) {
    for (let first = true; ; first = false) {
      try {
        const result = await attempt();
        this.report(false);
        return result;
      } catch (error) {
        const delay = error instanceof Failure ? error.retryAfter : undefined;
        if (delay === undefined) throw error;
        // The first failure is retried even past the deadline, so that a device which has just
        // woken learns from the server how the login ended.
        if (now() + delay > deadline && !(first && delay <= RETRY_PERIOD)) throw error;
        this.report(true);
        await sleepUntil(now() + delay, this.signal);
      }
    }
  }

  /**
   * Fetches the well-known file, or returns null if the origin has none. Any unclear reply is an
   * error. Otherwise an attacker who could make this one request fail could turn off the path
   * checks.
   * @returns {Promise<Json | null>}
   */
  async #wellKnown() {
    const { response, json } = await this.#fetch("/.well-known/crosslogin", {
      credentials: "omit",
    });
    if (response.type === "opaqueredirect") return null;
    if ([401, 403, 404, 410].includes(response.status)) return null;
    if (response.status !== 200) throw transientFailure(response, json);
    return json === undefined ? null : Object(json);
  }

  /**
   * @param {string} path
   * @param {RequestInit} options
   * @param {number} [wait] How long the server may hold the request, in seconds.
   * @param {AbortSignal} [restartSignal] Aborts this request alone.
   * @returns {Promise<{response: Response, json: Received | undefined}>}
   */
  async #fetch(path, options, wait = 0, restartSignal = this.signal) {
    const request = following([this.signal, restartSignal], wait + REQUEST_TIMEOUT);
    try {
      const response = await this.send(this.origin + path, {
        ...options,
        signal: request.signal,
        redirect: "manual",
        cache: "no-store",
      });
      return { response, json: parse(await response.text()) };
    } catch {
      stopIfAborted(this.signal);
      throw new Failure("unavailable", { retryAfter: 1 });
    } finally {
      request.abort();
    }
  }
}

/**
 * @param {Body} body
 * @returns {RequestInit}
 */
function postOptions(body) {
  const headers = { "content-type": "application/json" };
  // Our pages set `no-referrer`, under which older browsers would send `Origin: null`. The server's
  // CSRF check refuses that origin.
  const referrerPolicy = "strict-origin";
  return {
    method: "POST",
    credentials: "include",
    headers,
    referrerPolicy,
    body: JSON.stringify(body),
  };
}

/**
 * Makes the Failure for a response that is worth retrying.
 * @param {Response} response
 * @param {Received | undefined} json
 * @returns {Failure}
 */
function transientFailure(response, json) {
  const retryAfter = Math.max(Number(response.headers.get("retry-after")) || 0, 1);
  return new Failure(json?.error === "slow_down" ? "slow_down" : "unavailable", {
    retryAfter,
    body: json,
  });
}

/**
 * @param {string} text
 * @returns {Received | undefined}
 */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
