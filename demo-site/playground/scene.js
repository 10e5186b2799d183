// One run of a scenario: a dialog, a phone and the simulated network, with methods that operate the
// two screens as a person would.

import { AddressDialog } from "/crosslogin/assets/dialog/address-dialog.js";
import { Dialog } from "/crosslogin/assets/dialog/dialog.js";
import { button, element, find } from "/crosslogin/assets/shared/dom.js";
import { Site, now, sleepUntil } from "/crosslogin/assets/protocol/exchange.js";
import { followAtAddress } from "/crosslogin/assets/protocol/following.js";
import { readOptions } from "/crosslogin/assets/protocol/options.js";
import { newPairing } from "/crosslogin/assets/protocol/pairing.js";
import { base64url } from "/crosslogin/assets/protocol/values.js";
import { savePairings } from "/crosslogin/assets/phone/pairings.js";
import { Phone } from "/crosslogin/assets/phone/phone.js";
import { encodeOnServer } from "/crosslogin/assets/shared/qr.js";
import { getCredential } from "/crosslogin/assets/shared/webauthn.js";

import { signUp } from "./passkey.js";
import { Trace } from "./trace.js";
import { Wire } from "./wire.js";

/** @import { Challenge, Overview } from "/crosslogin/assets/types/api.js" */
/** @import { Authenticator } from "/crosslogin/assets/shared/webauthn.js" */

const PLAN = readOptions({
  login: "/crosslogin/login",
  claim: "/crosslogin/claim",
  approve: "/crosslogin/approve",
  finalize: "/crosslogin/finalize",
  name: "Playground",
  finish: { mode: "resume" },
});

/** The pause between automated actions, in seconds, so that a person can follow them. */
const ACTION_PAUSE = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0.1 : 0.9;

/** @type {Map<string, Authenticator>} */
const passkeys = new Map();

export class Scene {
  #ended = new AbortController();
  #browser = freshPane("#browser");
  #phone = freshPane("#phone");
  #link = "";
  #settings = memoryStorage();
  wire = new Wire(new Trace(find("#trace")), this.#ended.signal);

  /**
   * Opens the dialog, and shows the phone's scan button beside the dialog.
   * @param {import("./stages.js").Stage} stage
   */
  async begin({ relay, paired, onlyMine, places }) {
    Object.assign(this.wire.places, places);
    const pairings = paired ? [newPairing(location.origin)] : [];
    savePairings(this.#settings, { pairings });
    find("#browser-title").textContent = relay
      ? "The attacker’s browser, relayed"
      : "The browser’s dialog";
    const authenticator = await this.passkeyOf(onlyMine ? "Ada" : "Ann");
    if (onlyMine) await this.#takeKnownBrowsersOnly(authenticator);
    const dialog = new Dialog(this.#browser, location.origin, () => this.#dialogClosed());
    this.#ended.signal.addEventListener("abort", () => dialog.close());
    /** @type {import("/crosslogin/assets/shared/qr.js").Encoder} */
    const encode = (link, site) => {
      this.#showCamera(link, authenticator);
      return encodeOnServer(link, site);
    };
    const send = this.wire.sender(relay ? "Attacker" : "Browser");
    dialog.run(PLAN, { encoder: encode, pairings: relay ? [] : pairings, send });
    await this.until("browser", "scan");
  }

  end() {
    this.#ended.abort();
  }

  /**
   * Returns the named person's authenticator, and signs that person up on first use.
   * @param {string} name
   * @returns {Promise<Authenticator>}
   */
  async passkeyOf(name) {
    const post = this.wire.poster(name);
    // Every visit creates new accounts, and account names must be unique.
    const unique = `${name} ${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;
    const passkey =
      passkeys.get(name) ?? (await signUp((fields) => post("register", fields), unique));
    passkeys.set(name, passkey);
    return passkey;
  }

  /** @returns {string} */
  get sessionId() {
    return new URLSearchParams(new URL(this.#link).hash.slice(1)).get("s") ?? "";
  }

  point() {
    find("button", this.#phone).click();
  }

  async scan() {
    this.point();
    await this.until("phone", "confirm");
    find(".primary", this.#phone).click();
  }

  /**
   * Opens the phone's verification URL as if in a new tab of Ann's own browser. That tab replaces
   * the browser's pane.
   */
  async openAddress() {
    await this.atExtraStep();
    find(".way button", this.#phone).click();
    await this.until("phone", "address");
    // Pause for longer, because this screen has more to read.
    await sleepUntil(now() + 3 * ACTION_PAUSE, this.#ended.signal);
    const claim =
      find("#address", this.#phone).textContent?.replace(/^.*?(?=\/crosslogin)/, "") ?? "";
    const pane = (this.#browser = freshPane("#browser"));
    find("#browser-title").textContent = "A new tab in Ann’s own browser";
    const dialog = new AddressDialog(pane, location.origin, () => {});
    const site = new Site(
      location.origin,
      this.#ended.signal,
      () => {},
      this.wire.sender("Browser"),
    );
    const token = base64url(crypto.getRandomValues(new Uint8Array(32)));
    followAtAddress({ ...PLAN, claim }, site, dialog, token).then(
      (end) => dialog.showSuccess(end && "borrowed" in end ? end.borrowed : undefined),
      (error) => dialog.showEnd(error.code),
    );
  }

  /** Waits until both screens ask for the step that an unrecognised browser needs. */
  async atExtraStep() {
    await Promise.all([this.until("browser", "address_first"), this.until("phone", "join")]);
    await sleepUntil(now() + 2 * ACTION_PAUSE, this.#ended.signal);
  }

  /** @returns {Promise<string>} The browser's digits, once the phone asks for them. */
  async digits() {
    await Promise.all([this.until("browser", "digits"), this.until("phone", "digits")]);
    return find("#digits", this.#browser).textContent ?? "";
  }

  /** @param {string} digits */
  async approve(digits) {
    const field = /** @type {HTMLInputElement} */ (find("input.digits", this.#phone));
    await this.#until(() => field.value === "");
    field.value = digits;
    field.dispatchEvent(new Event("input"));
    await sleepUntil(now() + ACTION_PAUSE, this.#ended.signal);
    field.form?.requestSubmit();
  }

  /**
   * @param {"browser" | "phone"} device
   * @param {string} view
   */
  async until(device, view) {
    const root = device === "browser" ? this.#browser : this.#phone;
    await this.#until(() => root.dataset.view === view);
    await sleepUntil(now() + ACTION_PAUSE, this.#ended.signal);
  }

  /**
   * Turns on the account's "Only my browsers", as its account page would.
   * @param {Authenticator} authenticator
   */
  async #takeKnownBrowsersOnly(authenticator) {
    const post = this.wire.poster("Phone");
    const start = await post("signin", { method: "passkey", step: "start" });
    const { state, options } = /** @type {Challenge} */ (start);
    const credential = await getCredential(authenticator, options);
    await post("signin", { method: "passkey", step: "finish", state, credential });
    const overview = await post("account", { action: "known_browsers_only", only: true });
    // All parties share this page's cookies, so that login must leave no remembered browser.
    for (const { id } of /** @type {Overview["browsers"]} */ (overview.browsers))
      await post("account", { action: "forget_browser", id });
    await post("logout", {});
  }

  /** @param {() => boolean} ready */
  async #until(ready) {
    while (!ready()) await sleepUntil(now() + 0.05, this.#ended.signal);
  }

  /**
   * @param {string} link
   * @param {Authenticator} authenticator
   */
  #showCamera(link, authenticator) {
    if (this.#link) {
      this.wire.trace = new Trace(find("#trace"));
      this.#phone = freshPane("#phone");
    }
    this.#link = link;
    const scan = () => {
      const storage = memoryStorage();
      const settings = this.#settings;
      const send = this.wire.sender("Phone");
      const phone = new Phone(this.#phone, {
        origin: location.origin,
        authenticator,
        storage,
        settings,
        send,
      });
      this.#ended.signal.addEventListener("abort", () => phone.stop());
      phone.open(link);
    };
    this.#phone.append(element("section", {}, button("Scan the code", scan, "primary")));
  }

  #dialogClosed() {
    if (["success", "borrowed"].includes(this.#browser.dataset.view ?? "")) return;
    this.#browser.replaceChildren(element("section", {}, "The dialog has closed."));
  }
}

/**
 * @param {string} selector
 * @returns {HTMLElement}
 */
function freshPane(selector) {
  const pane = element("div", { className: "frame" });
  /** @type {HTMLIFrameElement} */ (find(selector)).contentDocument?.body.replaceChildren(pane);
  return pane;
}

/** @returns {import("/crosslogin/assets/phone/pairings.js").Store} */
function memoryStorage() {
  const values = new Map();
  return { getItem: values.get.bind(values), setItem: values.set.bind(values) };
}
