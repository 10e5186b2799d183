// The app as a web page. It takes a login from the login link to its outcome, and resumes the login
// after a reload.

import { seeThrough } from "../protocol/app-role.js";
import { codeOf, explain } from "../shared/failures.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/login.js";
import { button, element } from "../shared/dom.js";
import { Failure, Site, now } from "../protocol/exchange.js";
import { Frame } from "../shared/frame.js";
import { asksForSignUp, readLink } from "../protocol/link.js";
import { ApprovalScreen } from "./approval.js";
import { authenticate } from "./confirm.js";
import { vet } from "./pairings.js";

/** @import { Authenticator } from "../shared/webauthn.js" */
/** @import { Started } from "../types/api.js" */

/**
 * The pairing page's URL, which is shown as text for the person to type. A hyperlink would lead the
 * victim of a relayed login straight into pairing with the attacker's browser.
 */
const PAIR_PAGE = new URL("../../pair", import.meta.url).href.replace(/^\w+:\/\//, "");
const ACCOUNT_PAGE = new URL("../../account", import.meta.url).href.replace(/^\w+:\/\//, "");
const STORAGE_KEY = "crosslogin";
/** Transient errors, after which the same login link may still work. */
const TRANSIENT_ERRORS = ["unavailable", "slow_down", "other", "browser_fault"];

/**
 * @typedef {object} Device
 * @property {string} origin
 * @property {Authenticator | undefined} authenticator
 * @property {Pick<Storage, "getItem" | "setItem">} storage Keeps a login's progress across a
 *   reload.
 * @property {Pick<Storage, "getItem" | "setItem">} settings Keeps the pairings permanently.
 * @property {typeof fetch} [send]
 */

/**
 * @typedef {object} Progress
 * @property {string} [link]
 * @property {{token: string, account: string, service?: string, application?: string, expiresAt: number, paired: boolean, redirected?: boolean}} [approval]
 * @property {Started & {enrols?: boolean}} [started] The reply that began a login which has no login
 *   link.
 * @property {boolean} [signedUp] Whether the person made their account during this login.
 * @property {string} [outcome] `finalized`, or an error code.
 * @property {boolean} [redirected] With `outcome`: the account may have no account page here.
 * @property {boolean} [enrols] With `outcome`: the login was a browser's enrolment.
 */

export class Phone {
  #running = new AbortController();

  /**
   * @param {HTMLElement} root
   * @param {Device} device
   */
  constructor(root, device) {
    this.device = device;
    this.frame = new Frame(root, new URL(device.origin).host);
  }

  /**
   * Starts the login for a login link. Without a link, resumes the last login.
   * @param {string} [link]
   * @param {string} [code] The one-time code with which the service's login, or the upstream
   *   provider, sent the phone back.
   */
  async open(link, code) {
    // Only the link that was scanned has the application's name and the pairing proofs.
    const scanned = code && this.#load().link;
    if (scanned && readLink(scanned)?.sessionId === readLink(link ?? "")?.sessionId) link = scanned;
    const progress = link ? this.#save({ link }) : this.#load();
    const run = async (/** @type {AbortSignal} */ signal) =>
      progress.outcome ?? this.#run(progress, signal, code).then(() => "finalized");
    await this.#runAndShowOutcome(run, () => this.open(), words.phone.startAgain);
  }

  /**
   * Starts a login that has no login link, and shows the verification URL to open in the browser.
   * @param {string} path The approve path.
   * @param {() => Promise<Started & {enrols?: boolean}>} begin Returns an `authenticated` reply with
   *   the verification URL's path as `address`, and with `enrols` if the login enrols its browser.
   */
  async start(path, begin) {
    const run = async (/** @type {AbortSignal} */ signal) => {
      const started = this.#load().started ?? (await begin());
      const { approve_token, account, expires_in, address, enrols } = started;
      this.#save({ started });
      const site = this.#site(signal);
      const deadline = now() + expires_in;
      const screen = new ApprovalScreen(
        this.frame,
        { account: account.name, paired: false, enrols },
        deadline,
      );
      screen.showAddress(site.origin + address);
      await seeThrough(site, { path, token: approve_token, deadline }, screen);
      return "finalized";
    };
    await this.#runAndShowOutcome(run, () => this.start(path, begin));
  }

  stop() {
    this.#running.abort();
  }

  /** Stops any login, so that a reload does not resume it. */
  forget() {
    this.stop();
    this.#save({});
  }

  /**
   * Stops any earlier login, calls `run`, and shows the outcome.
   * @param {(signal: AbortSignal) => Promise<string>} run Returns the outcome, or throws.
   * @param {() => void} retry Retries after a transient error.
   * @param {string} [advice] What to tell the person after an error that retrying cannot fix.
   */
  async #runAndShowOutcome(run, retry, advice) {
    this.stop();
    const running = (this.#running = new AbortController());
    const outcome = await run(running.signal).catch(codeOf);
    if (running.signal.aborted) return;
    running.abort();
    // Saving a final outcome overwrites the stored approve token, which is no longer needed.
    const { signedUp, approval, started, redirected, enrols } = this.#load();
    if (!TRANSIENT_ERRORS.includes(outcome))
      this.#save({
        outcome,
        signedUp,
        redirected: approval?.redirected ?? redirected,
        enrols: started?.enrols ?? enrols,
      });
    this.#showOutcome(outcome, retry, TRANSIENT_ERRORS.includes(outcome) ? undefined : advice);
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Site}
   */
  #site(signal) {
    const { origin, send } = this.device;
    const site = new Site(origin, signal, (isRetrying) => this.frame.showTrouble(isRetrying), send);
    site.nudgeWhenShown();
    return site;
  }

  /**
   * @param {Progress} progress
   * @param {AbortSignal} signal
   * @param {string} [code]
   */
  async #run(progress, signal, code) {
    if (!progress.link) throw new Failure("no_link");
    const link = readLink(progress.link);
    if (link?.origin !== this.device.origin) throw new Failure("bad_link");
    const { frame, device } = this;
    const site = this.#site(signal);

    let { approval } = progress;
    if (!approval) {
      const pairingFields = await vet(device.settings, link);
      const signUp = {
        isWanted: asksForSignUp(progress.link),
        done: () => this.#save(Object.assign(progress, { signedUp: true })),
      };
      const { approve_token, account, expires_in, service, application, redirected } =
        await authenticate(frame, site, link, device, pairingFields, code, signUp);
      const expiresAt = Date.now() + expires_in * 1000;
      approval = {
        token: approve_token,
        account: account.name,
        service,
        application,
        expiresAt,
        paired: "app_proof" in pairingFields,
        redirected,
      };
      this.#save({ ...progress, approval });
    }
    frame.showName(approval.service, approval.application);
    const deadline = now() + (approval.expiresAt - Date.now()) / 1000;
    const screen = new ApprovalScreen(frame, approval, deadline);
    await seeThrough(site, { path: link.approve, token: approval.token, deadline }, screen);
  }

  /**
   * @param {string} outcome
   * @param {() => void} retry
   * @param {string} [advice]
   */
  #showOutcome(outcome, retry, advice) {
    const { finalized, enrolled, done, pairAgain, enrolHow, enrolWhere } = words.phone;
    const { signedUp, redirected, enrols } = this.#load();
    if (outcome === "finalized") {
      const content = [element("p", {}, done)];
      const heading = enrols ? enrolled : finalized;
      return this.frame.show({ name: outcome, heading, icon: "success", content });
    }
    const [heading, sentence] = explain(outcome);
    const content = [element("p", { role: "alert" }, sentence)];
    const actions = [];
    if (!advice) actions.push(button(words.tryAgain, retry, "primary"));
    else if (outcome === "pairing_required")
      content.push(element("p", { className: "note" }, fill(pairAgain, { address: PAIR_PAGE })));
    else if (outcome === "browser_not_enrolled") {
      // The URL is text and no link, because an enrolment must not follow from a scan.
      const where = redirected ? "" : ` ${fill(enrolWhere, { address: ACCOUNT_PAGE })}`;
      content.push(element("p", { className: "note" }, enrolHow + where));
    } else if (!outcome.startsWith("no_"))
      content.push(element("p", { className: "hint" }, advice));
    if (signedUp) content.push(element("p", { className: "note" }, words.phone.signedUp));
    this.frame.show({ name: outcome, heading, icon: "failure", content, actions });
  }

  /** @returns {Progress} */
  #load() {
    try {
      return JSON.parse(this.device.storage.getItem(STORAGE_KEY) ?? "{}") ?? {};
    } catch {
      return {};
    }
  }

  /**
   * @param {Progress} progress
   * @returns {Progress}
   */
  #save(progress) {
    this.device.storage.setItem(STORAGE_KEY, JSON.stringify(progress));
    return progress;
  }
}
