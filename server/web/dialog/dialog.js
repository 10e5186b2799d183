// The login dialog: what the person sees of the browser's role.

import { logIn } from "../protocol/browser-role.js";
import { codeOf, explain } from "../shared/failures.js";
import { words } from "../words/login.js";
import { button, element, find, setText } from "../shared/dom.js";
import { followArrows } from "../shared/remote.js";
import { Site, now } from "../protocol/exchange.js";
import { Frame } from "../shared/frame.js";
import { drawCode } from "../shared/qr.js";
import { printable } from "../protocol/values.js";

/** @import { Screen, Success } from "../protocol/browser-role.js" */
/** @import { Plan } from "../protocol/options.js" */
/** @import { Encoder } from "../shared/qr.js" */

/** @typedef {Success | {failure: string}} Outcome */

/** Failures that a new code would not mend. */
const LASTING = ["unlisted_path", "delivery_refused", "no_page", "one_window"];
/** Milliseconds. */
const SUCCESS_SHOWN = 1200;
/** Seconds after a page is shown again, in which a code that ran out is not the person's doing. */
const JUST_WOKEN = 15;

// Before any listener that closes a dialog, since those are added by modules that import this one.
let pageIsLeft = false;
addEventListener("pagehide", () => (pageIsLeft = true));
addEventListener("pageshow", () => (pageIsLeft = false));

/** @implements {Screen} */
export class Dialog {
  #digits = element("output", { id: "digits", ariaLabel: words.dialog.digits });
  #closing = new AbortController();
  #advance = button("", () => {}, "primary");
  #cancel = button(words.cancel, () => this.close());
  #manual = false;
  /** @type {(link: string) => Promise<boolean[][]>} */
  #encode = async () => [];

  /**
   * @param {HTMLElement} root
   * @param {string} origin
   * @param {() => void} closeWindow
   * @param {{inline?: boolean}} [place] Inline, it is part of a page and shows a code unasked.
   */
  constructor(root, origin, closeWindow, { inline = false } = {}) {
    this.inline = inline;
    /** Whether it is in the tab in which the person would type an address, had they no other. */
    this.inTab = inline;
    this.origin = origin;
    this.closeWindow = closeWindow;
    this.frame = new Frame(root, inline ? undefined : new URL(origin).host, this.#digits);
    this.#showStarting();
  }

  /**
   * @param {string} origin
   * @param {() => void} [closeWindow]
   * @returns {Dialog}
   */
  static inThisWindow(origin, closeWindow = () => window.close()) {
    const dialog = new Dialog(find("main"), origin, closeWindow);
    followArrows(document.body);
    document.title = words.dialog.title;
    addEventListener("keydown", (event) => event.key === "Escape" && dialog.close());
    addEventListener("pagehide", () => dialog.close());
    return dialog;
  }

  /**
   * Runs logins until one succeeds, the person gives up, or no other could succeed.
   * @param {Plan} plan
   * @param {{encoder: Encoder, pairings?: import("../protocol/pairing.js").Pairing[], send?: typeof fetch}} browser
   * @returns {Promise<Outcome>}
   */
  async run(plan, { encoder, pairings = [], send }) {
    const { signal } = this.#closing;
    const site = new Site(this.origin, signal, (it) => this.frame.showTrouble(it), send);
    site.nudgeWhenShown();
    if (this.inline) site.restWhenHidden();
    this.#encode = (link) => encoder(link, site);
    this.#manual = plan.advance === "manual";
    this.frame.showName(plan.name);
    for (;;) {
      try {
        const success = await logIn(plan, site, this, pairings);
        this.showSuccess();
        setTimeout(() => this.close(), SUCCESS_SHOWN);
        return success;
      } catch (error) {
        if (signal.aborted) return { failure: "cancelled" };
        const failure = codeOf(error);
        const unseen = failure === "not_scanned" && now() - site.wokeAt < JUST_WOKEN;
        if (!unseen && !(await this.showFailure(failure))) return { failure };
        this.#showStarting();
      }
    }
  }

  /** @returns {boolean} */
  get isClosed() {
    return this.#closing.signal.aborted;
  }

  /** @returns {boolean} */
  get isLeaving() {
    return this.inTab && pageIsLeft;
  }

  /** Cancels any login under way, and closes the window. */
  close() {
    this.#closing.abort();
    // After `run` has given its outcome.
    setTimeout(this.closeWindow);
  }

  /**
   * @param {string} code
   * @returns {Promise<boolean>} Whether the person wants a new code.
   */
  showFailure(code) {
    const [heading, sentence] = explain(code);
    return new Promise((resolve) => {
      const actions = this.inline ? [] : [button(words.close, () => this.close())];
      if (LASTING.includes(code)) resolve(false);
      else actions.unshift(button(words.tryAgain, () => resolve(true), "primary"));
      this.#closing.signal.addEventListener("abort", () => resolve(false));
      const content = [element("p", { role: "alert" }, sentence)];
      this.show({ name: code, heading, icon: "failure", content, actions });
    });
  }

  /** @param {string} link */
  async showLink(link) {
    const code = drawCode(await this.#encode(link), words.dialog.qr);
    const content = [code, element("p", {}, words.dialog.scanHow), copyButton(link)];
    const { scan, waitingForScan, claim } = words.dialog;
    this.#showStep({ name: "scan", heading: scan, content }, waitingForScan, claim);
  }

  /**
   * @param {string} accountHint
   * @returns {Promise<void>}
   */
  askOtherAccount(accountHint) {
    const { otherAccount, otherAccountHow, goOn } = words.dialog;
    const content = [naming(accountHint), element("p", {}, otherAccountHow)];
    return new Promise((resolve) => {
      const actions = [button(goOn, resolve), this.#cancel];
      this.show({
        name: "other_account",
        heading: otherAccount,
        icon: "failure",
        content,
        actions,
      });
    });
  }

  /**
   * @param {string} digits
   * @param {string} accountHint
   */
  showDigits(digits, accountHint) {
    const { type, notYou, waitingForApproval, finalize } = words.dialog;
    const content = [naming(accountHint), element("p", { className: "hint" }, notYou)];
    this.#showStep({ name: "digits", heading: type, content }, waitingForApproval, finalize);
    this.#digits.value = digits;
  }

  /** @param {number} deadline */
  showDeadline(deadline) {
    this.frame.showDeadline(deadline);
  }

  showNotYet() {
    this.frame.showStatus(words.dialog.notYet, false);
  }

  /** @returns {Promise<void>} */
  pressed() {
    return new Promise((resolve) => {
      this.#advance.onclick = () => {
        this.frame.showStatus("", true);
        resolve();
      };
    });
  }

  showSuccess() {
    this.show({ name: "success", heading: words.dialog.success, icon: "success" });
  }

  #showStarting() {
    const { title, starting } = words.dialog;
    this.show({ name: "starting", heading: title, actions: [this.#cancel] });
    this.frame.showStatus(starting, true);
  }

  /**
   * @param {import("../shared/frame.js").View} view
   * @param {string} waiting
   * @param {string} advance
   */
  #showStep(view, waiting, advance) {
    setText(this.#advance, advance);
    const actions = [...(this.#manual ? [this.#advance] : []), this.#cancel];
    this.show({ ...view, actions });
    if (!this.#manual) this.frame.showStatus(waiting, true);
  }

  /** @param {import("../shared/frame.js").View} view */
  show(view) {
    this.#digits.value = "";
    // Until the person has scanned, a page's code has nothing to cancel, and must not interrupt.
    const idle = this.inline && ["starting", "scan"].includes(view.name);
    const unannounced = idle && !this.frame.root.contains(document.activeElement);
    this.frame.show(idle ? { ...view, actions: [], unannounced } : view);
  }
}

/**
 * @param {string} accountHint
 * @returns {HTMLElement}
 */
function naming(accountHint) {
  const name = element("bdi", { className: "account" }, printable(accountHint));
  return element("p", {}, `${words.dialog.account} `, name);
}

/**
 * @param {string} link
 * @returns {HTMLButtonElement}
 */
function copyButton(link) {
  const copy = button(
    words.dialog.copy,
    async () => {
      try {
        await navigator.clipboard.writeText(link);
        setText(copy, words.dialog.copied);
      } catch {
        // Without the clipboard, the person can still copy by hand.
        const field = element("input", {
          value: link,
          readOnly: true,
          ariaLabel: words.dialog.link,
        });
        copy.replaceWith(field);
        field.focus();
        field.select();
      }
    },
    "quiet",
  );
  copy.setAttribute("aria-live", "polite");
  return copy;
}
