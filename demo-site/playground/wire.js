// The simulated network between the playground's devices and its server. It records requests in the
// trace, and can delay claims and lose replies.

import { Site } from "/crosslogin/assets/protocol/exchange.js";

/** @import { Json } from "/crosslogin/assets/protocol/exchange.js" */
/** @import { Trace } from "./trace.js" */

/** The playground has its own server, so that moving the clock forward affects no other login. */
const SERVER = "/playground/server";
const TRACED = ["login", "claim", "approve", "finalize", "go"];

export class Wire {
  /** @type {Json} The latest value of each field in any request or reply. */
  seen = {};
  /** @type {string[]} Replies to lose once each, as "route status". */
  toLose = [];
  /** @type {Record<string, string>} The network of each party that is not on the home network. */
  places = { Attacker: "abroad" };
  /** @type {Promise<void> | undefined} No claim reaches the server until this promise resolves. */
  #claimsHeld;
  releaseClaims = () => {};

  /**
   * @param {Trace} trace
   * @param {AbortSignal} signal
   */
  constructor(trace, signal) {
    this.trace = trace;
    this.signal = signal;
  }

  /**
   * Returns a function that posts requests for a party that has no screen in the playground.
   * @param {string} who
   * @returns {(route: string, body: Json) => Promise<Json>} The function returns an error reply,
   *   and does not throw it.
   */
  poster(who) {
    const site = new Site(location.origin, this.signal, () => {}, this.sender(who));
    return (route, body) =>
      /** @type {Promise<Json>} */ (site.post(`/crosslogin/${route}`, body)).catch(
        (error) => error.body ?? Promise.reject(error),
      );
  }

  /**
   * @param {string} who
   * @returns {typeof fetch}
   */
  sender(who) {
    return async (url, given) => {
      const path = new URL(String(url)).pathname;
      const route = path.split("/")[2] ?? "";
      /** @type {RequestInit} */
      const options = {
        ...given,
        headers: { ...given?.headers, "playground-place": this.places[who] ?? "home" },
        // The attacker must not share this browser's cookies. Finalize omits cookies too, so that
        // no scenario makes this a remembered browser.
        credentials: who === "Attacker" || route === "finalize" ? "omit" : given?.credentials,
      };
      if (!TRACED.includes(route)) return fetch(SERVER + path, options);
      if (route === "claim") await this.#claimsHeld;

      const request = JSON.parse(String(options.body));
      const entry = this.trace.sent(who, route, request);
      const response = await fetch(SERVER + path, options).catch((error) => {
        entry.dropped();
        throw error;
      });
      const reply = await response.clone().json();
      Object.assign(this.seen, request, reply);
      const lost = this.toLose.includes(`${route} ${reply.status}`);
      entry.answered(response.status, reply, lost);
      if (!lost) return response;
      this.toLose = this.toLose.filter((pending) => pending !== `${route} ${reply.status}`);
      throw new TypeError("The reply was lost.");
    };
  }

  holdClaims() {
    this.#claimsHeld = new Promise((resolve) => (this.releaseClaims = resolve));
  }

  async skipPastDeadline() {
    await fetch("/playground/skip", { method: "POST", signal: this.signal });
    this.trace.note("The server’s clock jumps two minutes ahead.");
  }
}
