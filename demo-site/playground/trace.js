// The list of requests and replies, each with the login's state and a sentence of explanation.

import { element } from "/crosslogin/assets/shared/dom.js";

/** @import { Json } from "/crosslogin/assets/protocol/exchange.js" */
/** @import { Refusal, Verdict } from "/crosslogin/assets/types/api.js" */

const STATES = ["no record", "authenticated", "claimed", "approved", "finalized"];
const FINAL_STATES = [
  "contested",
  "denied",
  "cancelled",
  "locked",
  "expired",
  "browser_not_enrolled",
];

/**
 * @type {Record<string, string>} Explanations, keyed by "route outcome" or by the outcome alone.
 */
const EXPLANATIONS = {
  "claim held":
    "The browser proves that it made this code. The server holds the request until someone authenticates.",
  "finalize held":
    "The browser asks for its session. The server holds the request until the phone approves.",
  "approve held": "The phone asks to be told when the login moves on.",
  "approve claimed": "The phone learns which browser claimed, and can ask for its digits.",
  "approve finalized": "The phone learns that the browser has its session.",
  "approve stranger":
    "The browser is neither known nor on the phone’s network. The phone may join the browser’s network, and only the phone gets an address.",
  "approve opened": "The address was opened, so the phone can ask for that browser’s digits.",
  "approve near": "The phone is on the browser’s network, so the phone can ask for the digits.",
  "go following":
    "The new tab has the cookie that the claim got, so this is the same browser. The tab follows the login.",
  "go claimed":
    "The new tab lacks the cookie that the claim got. It takes the login over, with other digits.",
  "finalize contested": "The login is no longer this browser’s, or has ended for all.",
  "claim claimed":
    "Only the holder of the claim token gets the digits, and gets the same ones if it asks again.",
  "finalize finalized": "One approved login makes one session. A repeat gets that same session.",
  methods: "The phone asks how it may authenticate. The browser never learns the answer.",
  challenge: "This challenge works once, and for this login only.",
  authenticated:
    "The passkey is good, so the server makes the login’s record. Its deadline starts.",
  pending: "Nothing new yet, so the browser asks again.",
  unclaimed: "No browser has claimed yet.",
  approved: "The digits match, so the person is looking at the browser that gets the session.",
  not_claimed: "There is no claim to approve yet. The login goes on, and no attempt is spent.",
  wrong_digits: "Not the digits that the browser got. That spends one of two attempts.",
  contested:
    "A second browser or account used this code. Nobody can tell who is honest, so the login ends for all.",
  denied: "The person refused on the phone, and both devices are told.",
  cancelled: "The person closed the dialog, and both devices are told.",
  locked: "No attempts are left, which is what makes two digits enough.",
  browser_not_enrolled: "The browser has no cookie that this account counts, so the login ends.",
  expired: "The deadline has passed. Both devices hear that, whatever digits were sent.",
};

export class Trace {
  /** The login's state, as far as the replies so far reveal it. */
  #state = STATES[0];

  /** @param {HTMLElement} box */
  constructor(box) {
    this.box = box;
    this.list = element("ol");
    box.replaceChildren(this.list);
  }

  /**
   * @param {string} who
   * @param {string} route
   * @param {Json} request
   * @returns {{answered: (status: number, reply: Traced, lost: boolean) => void, dropped: () => void}}
   */
  sent(who, route, request) {
    const title = element("strong", {}, `${who} → ${route}`);
    const asked = element("code", {}, `→ ${brief(request)}`);
    const item = element(
      "li",
      {},
      title,
      asked,
      element("p", {}, EXPLANATIONS[`${route} held`] ?? ""),
    );
    this.#append(item);
    return {
      answered: (status, reply, lost) => {
        const outcome = reply.status ?? reply.error ?? "";
        // A relaying attacker gets `contested` once the login has moved to another browser, but the
        // login itself continues.
        if (who !== "Attacker" || outcome !== "contested") this.#advance(outcome);
        const why = lost
          ? "The server acted, but this reply was lost on its way."
          : (EXPLANATIONS[`${route} ${reply.guard?.trust}`] ??
            EXPLANATIONS[`${route} ${outcome}`] ??
            EXPLANATIONS[outcome] ??
            reply.error_description ??
            "");
        const state = element("span", { className: "state" }, `state: ${this.#state}`);
        const answer = element("code", {}, `← ${status} ${brief(reply)}`);
        item.className = reply.error || lost ? "refused" : "";
        item.replaceChildren(state, title, asked, answer, element("p", {}, why));
        // Move the entry to the end, so that entries are in the order in which the state changed.
        this.#append(item);
      },
      dropped: () => item.remove(),
    };
  }

  /** @param {string} sentence */
  note(sentence) {
    this.#append(element("li", {}, element("em", {}, sentence)));
  }

  /** @param {string} outcome */
  #advance(outcome) {
    if (FINAL_STATES.includes(this.#state)) return;
    if (FINAL_STATES.includes(outcome) || STATES.indexOf(outcome) > STATES.indexOf(this.#state)) {
      this.#state = outcome;
    }
  }

  /** @param {HTMLElement} item */
  #append(item) {
    this.list.append(item);
    this.box.scrollTop = this.box.scrollHeight;
  }
}

/**
 * @typedef {Json & {status?: string, guard?: Verdict} & Partial<Refusal>} Traced A reply or an
 *   error.
 */

/**
 * @param {Json} message
 * @returns {string}
 */
function brief(message) {
  return JSON.stringify(message, (key, value) => {
    if (key === "error_description") return undefined;
    if (key === "options" || key === "credential") return "…";
    return typeof value === "string" && /^[\w-]{32,}$/.test(value)
      ? `${value.slice(0, 6)}…`
      : value;
  }).replaceAll(',"', ', "');
}
