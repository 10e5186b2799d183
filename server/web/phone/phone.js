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
import { offerRemoteLogouts, replaceApprovedLogin } from "../shared/remote-logouts.js";
import { ApprovalScreen } from "./approval.js";
import { authenticate, showAction } from "./confirm.js";
import { vet } from "./pairings.js";

/** @import { Authenticator } from "../shared/webauthn.js" */
/** @import { ApprovedLogin } from "../shared/remote-logouts.js" */
/** @import { Confirmation, Started } from "../types/api.js" */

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
 * @property {Pick<Storage, "getItem" | "setItem">} settings Keeps the pairings, and the
 *   means to log a browser out, permanently.
 * @property {typeof fetch} [send]
 */

/**
 * @typedef {object} Progress
 * @property {string} [link]
 * @property {{token: string, account: string, service?: string, application?: string, expiresAt: number, paired: boolean, redirected?: boolean, confirmation?: Confirmation}} [approval]
 * @property {Started & {enrols?: boolean}} [started] The reply that began a login which has no login
 *   link.
 * @property {boolean} [signedUp] Whether the person made their account during this login.
 * @property {string} [outcome] `finalized`, or an error code.
 * @property {boolean} [redirected] With `outcome`: the account may have no account page here.
 * @property {boolean} [enrols] With `outcome`: the login was a browser's enrolment.
 * @property {ApprovedLogin & {borrowed?: boolean}} [approved] What the browser was given, and can
 *   be taken away again.
 * @property {{path: string, token: string}} [confirmed] With `outcome`: the login was a
 *   confirmation, with this approve path and approve token.
 */

export class Phone {
  #running = new AbortController();
  /** Aborts the wait for a session's further confirmations, which outlasts each of their screens. */
  #awaiting = new AbortController();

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
  open(link, code) {
    this.#awaiting.abort();
    return this.#open(link, code);
  }

  /**
   * @param {string} [link]
   * @param {string} [code]
   */
  async #open(link, code) {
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
      this.#save({ ...this.#load(), started });
      const site = this.#site(signal);
      const deadline = now() + expires_in;
      const screen = this.#screen({ account: account.name, paired: false, enrols }, deadline);
      screen.showAddress(site.origin + address);
      await seeThrough(site, { path, token: approve_token, deadline }, screen);
      return "finalized";
    };
    await this.#runAndShowOutcome(run, () => this.start(path, begin));
  }

  stop() {
    this.#awaiting.abort();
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
    this.#running.abort();
    const running = (this.#running = new AbortController());
    this.frame.showConfirming();
    const outcome = await run(running.signal).catch(codeOf);
    if (running.signal.aborted) return;
    running.abort();
    // Saving a final outcome overwrites the stored approve token, which only a confirmation still needs.
    const {
      link = "",
      signedUp,
      approval,
      started,
      redirected,
      enrols,
      approved,
      confirmed,
    } = this.#load();
    const path = readLink(link)?.approve ?? "";
    if (!TRANSIENT_ERRORS.includes(outcome))
      this.#save({
        outcome,
        signedUp,
        redirected: approval?.redirected ?? redirected,
        enrols: started?.enrols ?? enrols,
        approved,
        confirmed: approval?.confirmation ? { path, token: approval.token } : confirmed,
      });
    this.#showOutcome(outcome, retry, TRANSIENT_ERRORS.includes(outcome) ? undefined : advice);
  }

  /**
   * @param {ConstructorParameters<typeof ApprovalScreen>[1]} login
   * @param {number} deadline
   * @returns {ApprovalScreen}
   */
  #screen(login, deadline) {
    return new ApprovalScreen(this.frame, login, deadline, ({ remote_logout, borrowed }, claim) => {
      const progress = this.#load();
      if (!remote_logout || progress.approved?.token === remote_logout.token) return;
      const approved = { ...remote_logout, ...claim, at: Date.now() };
      replaceApprovedLogin(this.device.settings, approved.token, approved);
      this.#save({ ...progress, approved: { ...approved, borrowed } });
    });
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
      const { approve_token, account, expires_in, service, application, redirected, confirmation } =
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
        confirmation,
      };
      this.#save({ ...progress, approval });
    }
    frame.showName(approval.service, approval.application);
    if (approval.confirmation) await showAction(frame, approval.confirmation);
    const deadline = now() + (approval.expiresAt - Date.now()) / 1000;
    const screen = this.#screen(approval, deadline);
    await seeThrough(site, { path: link.approve, token: approval.token, deadline }, screen);
  }

  /**
   * @param {string} outcome
   * @param {() => void} retry
   * @param {string} [advice]
   */
  #showOutcome(outcome, retry, advice) {
    const { finalized, enrolled, done, pairAgain, enrolHow, enrolWhere } = words.phone;
    const { signedUp, redirected, enrols, approved, confirmed } = this.#load();
    // The rest of the last screen is loaded only now, so that the first screen does not wait for it.
    const rest = element("div", { className: "content" });
    const { signal } = (this.#running = new AbortController());
    const lastScreen = (
      /** @type {(module: typeof import("./last-screen.js")) => unknown} */ use,
    ) => import("./last-screen.js").then(use).catch(() => {});
    if (outcome === "finalized") {
      rest.append(element("p", {}, done));
      const heading = confirmed ? words.confirming.dialog.success : enrols ? enrolled : finalized;
      this.frame.show({ name: outcome, heading, icon: "success", content: [rest] });
      if (confirmed) this.frame.showConfirming([]);
      const site = this.#site(signal);
      if (approved)
        lastScreen((module) => module.offerLogout(rest, approved, site, this.device.settings));
      if (!confirmed) return;
      this.#awaiting.abort();
      const waiting = this.#site((this.#awaiting = new AbortController()).signal);
      lastScreen((module) =>
        module.awaitNext(rest, confirmed, waiting, (link) => this.#open(link)),
      );
      return;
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
    this.frame.show({
      name: outcome,
      heading,
      icon: "failure",
      content: [...content, rest],
      actions,
    });
    if (this.frame.isConfirming && ["denied", "not_continued"].includes(outcome))
      lastScreen((module) => module.sayNotConfirmed(rest));
    // The person may have come back in order to log a computer out, or must after a failure.
    offerRemoteLogouts(rest, this.device.settings).catch(() => {});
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
