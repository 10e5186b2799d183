// The network between the playground's devices and its server. It feeds the trace, and can fail.

import { Site } from "/crosslogin/assets/protocol/exchange.js";

/** @import { Json } from "/crosslogin/assets/protocol/exchange.js" */
/** @import { Trace } from "./trace.js" */

/** The playground has a server of its own, so that skipping time troubles no other login. */
const SERVER = "/playground/server";
const TRACED = ["login", "claim", "approve", "finalize", "go"];

export class Wire {
  /** @type {Json} The latest value of each field that has passed. */
  seen = {};
  /** @type {string[]} Replies to lose once each, as "route status". */
  toLose = [];
  /** @type {Record<string, string>} The network of each party that is not at home. */
  places = { Attacker: "abroad" };
  /** @type {Promise<void> | undefined} Until then, no claim reaches the server. */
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
   * For a party that has no screen here.
   * @param {string} who
   * @returns {(route: string, body: Json) => Promise<Json>} Gives refusals as replies.
   */
  poster(who) {
    const site = new Site(location.origin, this.signal, () => {}, this.sender(who));
    return (route, body) =>
      site.post(`/crosslogin/${route}`, body).catch((error) => error.body ?? Promise.reject(error));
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
        // The attacker has a cookie jar of its own, and no play leaves this browser known.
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
      this.toLose = this.toLose.filter((it) => it !== `${route} ${reply.status}`);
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
