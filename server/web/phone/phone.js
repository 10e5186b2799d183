// The app as a web page: from a link to an outcome, and back to where it was after a reload.

import { seeThrough } from "../protocol/app-role.js";
import { codeOf, explain } from "../shared/failures.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/login.js";
import { button, element } from "../shared/dom.js";
import { Failure, Site, now } from "../protocol/exchange.js";
import { Frame } from "../shared/frame.js";
import { readLink } from "../protocol/link.js";
import { ApprovalScreen } from "./approval.js";
import { authenticate } from "./confirm.js";
import { vet } from "./pairings.js";

/** @import { Json } from "../protocol/exchange.js" */
/** @import { Authenticator } from "../shared/webauthn.js" */

/** To be typed. A link would lead someone who was handed this login straight into pairing. */
const PAIR_PAGE = new URL("../../pair", import.meta.url).href.replace(/^\w+:\/\//, "");
const STORAGE_KEY = "crosslogin";
/** Failures after which the same link may yet work. */
const PASSING = ["unavailable", "slow_down", "other", "browser_fault"];

/**
 * @typedef {object} Device
 * @property {string} origin
 * @property {Authenticator | undefined} authenticator
 * @property {Pick<Storage, "getItem" | "setItem">} storage What outlives a reload.
 * @property {Pick<Storage, "getItem" | "setItem">} settings What lasts: the pairings.
 * @property {typeof fetch} [send]
 */

/**
 * @typedef {object} Progress
 * @property {string} [link]
 * @property {{token: string, account: string, service?: string, application?: string, expiresAt: number, paired: boolean}} [approval]
 * @property {Json} [started] The reply that began a login with no link.
 * @property {string} [outcome] `finalized`, or the code of a failure.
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
   * Starts on a link. With none, it takes up the last one.
   * @param {string} [link]
   */
  async open(link) {
    const progress = link ? this.#save({ link }) : this.#load();
    const run = async (/** @type {AbortSignal} */ signal) =>
      progress.outcome ?? this.#run(progress, signal).then(() => "finalized");
    await this.#conclude(run, () => this.open(), words.phone.startAgain);
  }

  /**
   * Starts without a link, and shows the address at which a browser takes the login.
   * @param {string} path The approve path.
   * @param {() => Promise<Json>} begin Gives `authenticated`, with that address.
   */
  async start(path, begin) {
    const run = async (/** @type {AbortSignal} */ signal) => {
      const started = this.#load().started ?? (await begin());
      const { approve_token, account, expires_in, address } = started;
      this.#save({ started });
      const [site, deadline] = [this.#site(signal), now() + expires_in];
      const screen = new ApprovalScreen(
        this.frame,
        { account: account.name, paired: false },
        deadline,
      );
      screen.showAddress(site.origin + address);
      await seeThrough(site, { path, token: approve_token, deadline }, screen);
      return "finalized";
    };
    await this.#conclude(run, () => this.start(path, begin));
  }

  stop() {
    this.#running.abort();
  }

  /**
   * @param {(signal: AbortSignal) => Promise<string>} run Gives the outcome, or throws.
   * @param {() => void} again
   * @param {string} [wayOn] After a failure for which `again` is no use.
   */
  async #conclude(run, again, wayOn) {
    this.stop();
    const running = (this.#running = new AbortController());
    const outcome = await run(running.signal).catch(codeOf);
    if (running.signal.aborted) return;
    running.abort();
    // The approve token is not kept for longer than it is of use.
    if (!PASSING.includes(outcome)) this.#save({ outcome });
    this.#showOutcome(outcome, again, PASSING.includes(outcome) ? undefined : wayOn);
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Site}
   */
  #site(signal) {
    const { origin, send } = this.device;
    const site = new Site(origin, signal, (it) => this.frame.showTrouble(it), send);
    site.nudgeWhenShown();
    return site;
  }

  /**
   * @param {Progress} progress
   * @param {AbortSignal} signal
   */
  async #run(progress, signal) {
    if (!progress.link) throw new Failure("no_link");
    const link = readLink(progress.link);
    if (link?.origin !== this.device.origin) throw new Failure("bad_link");
    const { frame, device } = this;
    const site = this.#site(signal);

    let { approval } = progress;
    if (!approval) {
      const vouchers = await vet(device.settings, link);
      const { approve_token, account, expires_in, service, application } = await authenticate(
        frame,
        site,
        link,
        device,
        vouchers,
      );
      const expiresAt = Date.now() + expires_in * 1000;
      approval = {
        token: approve_token,
        account: account.name,
        service,
        application,
        expiresAt,
        paired: "app_proof" in vouchers,
      };
      this.#save({ link: progress.link, approval });
    }
    frame.showName(approval.service, approval.application);
    const deadline = now() + (approval.expiresAt - Date.now()) / 1000;
    const screen = new ApprovalScreen(frame, approval, deadline);
    await seeThrough(site, { path: link.approve, token: approval.token, deadline }, screen);
  }

  /**
   * @param {string} outcome
   * @param {() => void} again
   * @param {string} [wayOn]
   */
  #showOutcome(outcome, again, wayOn) {
    const { finalized, done, pairAgain } = words.phone;
    if (outcome === "finalized") {
      const content = [element("p", {}, done)];
      return this.frame.show({ name: outcome, heading: finalized, icon: "success", content });
    }
    const [heading, sentence] = explain(outcome);
    const content = [element("p", { role: "alert" }, sentence)];
    const actions = [];
    if (!wayOn) actions.push(button(words.tryAgain, again, "primary"));
    else if (outcome === "pairing_required")
      content.push(element("p", { className: "note" }, fill(pairAgain, { address: PAIR_PAGE })));
    else if (!outcome.startsWith("no_")) content.push(element("p", { className: "hint" }, wayOn));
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
