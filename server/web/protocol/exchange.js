// Requests to one origin, by the protocol's rules: no redirects, and retries until time is up.

import { aborted, following, listen, stopIfAborted } from "./signals.js";
import { sameOriginPath } from "./values.js";

/** Seconds for which a server holds a request, at most. */
export const MAX_WAIT = 25;
/** Seconds for which a request that belongs to no running login is retried. */
const PATIENCE = 20;
/** Seconds on top of the time for which a request asks to be held. */
const TIMEOUT = 10;

/** @typedef {Record<string, any>} Json */

/** Why a step did not succeed. `code` is the server's `error` where there is one. */
export class Failure extends Error {
  /**
   * @param {string} code
   * @param {{body?: Json, retryAfter?: number}} [details] `retryAfter` marks a passing fault.
   */
  constructor(code, { body = {}, retryAfter } = {}) {
    super(code);
    this.code = code;
    this.body = body;
    this.retryAfter = retryAfter;
  }
}

/**
 * Seconds on a clock that the device's date does not move.
 * @returns {number}
 */
export function now() {
  return performance.now() / 1000;
}

/**
 * Sets no timer for a moment that has come, since a hidden tab's timers can stall.
 * @param {number} moment
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export async function sleepUntil(moment, signal) {
  if (moment > now()) await aborted(following([signal], moment - now()).signal);
  stopIfAborted(signal);
}

export class Site {
  #nudge = new AbortController();
  #rests = false;
  /** When the page was last shown after a rest. */
  wokeAt = -Infinity;

  /**
   * @param {string} origin
   * @param {AbortSignal} signal Stops every request and every wait.
   * @param {(troubled: boolean) => void} report Told whether requests are getting through.
   * @param {typeof fetch} [send]
   */
  constructor(origin, signal, report, send = fetch) {
    this.send = send.bind(globalThis);
    this.origin = origin;
    this.signal = signal;
    this.report = report;
  }

  /**
   * Refuses paths and a delivery that the origin's well-known file does not list, if it has one.
   * @param {Record<string, string>} paths
   * @param {string} [deliver]
   * @returns {Promise<Json | null>} The file.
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
   * Posts until the server answers, or `deadline` has passed.
   * @param {string} path
   * @param {Json} body
   * @param {number} [deadline]
   * @returns {Promise<Json>}
   */
  post(path, body, deadline) {
    return this.retrying(() => this.postOnce(path, body), deadline);
  }

  /**
   * Like `post`, but makes the body anew for each try, and tells when the last one went out.
   * @param {string} path
   * @param {() => Json} body
   * @param {number} deadline
   * @returns {Promise<{sent: number, reply: Json}>}
   */
  poll(path, body, deadline) {
    const attempt = async () => ({ sent: now(), reply: await this.postOnce(path, body()) });
    return this.retrying(attempt, deadline);
  }

  /**
   * @param {string} path
   * @param {Json} body
   * @returns {Promise<Json>}
   */
  async postOnce(path, body) {
    if (body.wait && this.#rests && document.hidden) {
      while (document.hidden && !this.signal.aborted) await aborted(this.#nudge.signal);
      this.wokeAt = now();
      // Not held, since the login's time may be up by now.
      return this.postOnce(path, { ...body, wait: undefined });
    }
    const nudge = body.wait ? this.#nudge.signal : undefined;
    const answer = await this.#fetch(path, posting(body), body.wait, nudge).catch((error) => {
      if (!nudge?.aborted || this.signal.aborted) throw error;
    });
    if (!answer) return this.postOnce(path, body);
    const { response, json } = answer;
    if (response.type === "opaqueredirect") throw new Failure("redirected");
    if (response.status === 429 || response.status >= 500) throw passing(response, json);
    if (response.status === 200 && typeof json?.status === "string") return json;
    if (typeof json?.error === "string") throw new Failure(json.error, { body: json });
    throw new Failure("invalid_reply");
  }

  /**
   * Posts once, in a way that outlives the window.
   * @param {string} path
   * @param {Json} body
   */
  postAndForget(path, body) {
    const options = { ...posting(body), keepalive: true };
    this.send(this.origin + path, { ...options, redirect: "manual" }).catch(() => {});
  }

  /** A device that slept may have lost a held request without knowing, so that is sent again. */
  nudgeWhenShown() {
    const nudge = () => {
      if (document.hidden && !this.#rests) return;
      this.#nudge.abort();
      this.#nudge = new AbortController();
    };
    listen(document, "visibilitychange", nudge, this.signal);
  }

  /** With `nudgeWhenShown`: no request is held while the page is hidden. */
  restWhenHidden() {
    this.#rests = true;
    this.signal.addEventListener("abort", () => this.#nudge.abort());
  }

  /**
   * @template T
   * @param {() => Promise<T>} attempt
   * @param {number} [deadline]
   * @returns {Promise<T>}
   */
  async retrying(attempt, deadline = now() + PATIENCE) {
    for (let first = true; ; first = false) {
      try {
        const result = await attempt();
        this.report(false);
        return result;
      } catch (error) {
        const delay = error instanceof Failure ? error.retryAfter : undefined;
        if (delay === undefined) throw error;
        // A device that wakes late asks once more, to learn the real reason from the server.
        if (now() + delay > deadline && !(first && delay <= PATIENCE)) throw error;
        this.report(true);
        await sleepUntil(now() + delay, this.signal);
      }
    }
  }

  /**
   * Any doubt is a fault, or whoever can break this one request could switch the checks off.
   * @returns {Promise<Json | null>}
   */
  async #wellKnown() {
    const { response, json } = await this.#fetch("/.well-known/crosslogin", {
      credentials: "omit",
    });
    if (response.type === "opaqueredirect") return null;
    if ([401, 403, 404, 410].includes(response.status)) return null;
    if (response.status !== 200) throw passing(response, json);
    return json === undefined ? null : Object(json);
  }

  /**
   * @param {string} path
   * @param {RequestInit} options
   * @param {number} [held] Seconds.
   * @param {AbortSignal} [nudge]
   * @returns {Promise<{response: Response, json: Json | undefined}>}
   */
  async #fetch(path, options, held = 0, nudge = this.signal) {
    const request = following([this.signal, nudge], held + TIMEOUT);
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
 * @param {Json} body
 * @returns {RequestInit}
 */
function posting(body) {
  const headers = { "content-type": "application/json" };
  // Under our pages' `no-referrer`, older browsers would send `Origin: null`, as a stranger does.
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
 * @param {Response} response
 * @param {Json | undefined} json
 * @returns {Failure}
 */
function passing(response, json) {
  const retryAfter = Math.max(Number(response.headers.get("retry-after")) || 0, 1);
  return new Failure(json?.error === "slow_down" ? "slow_down" : "unavailable", {
    retryAfter,
    body: json,
  });
}

/**
 * @param {string} text
 * @returns {Json | undefined}
 */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
