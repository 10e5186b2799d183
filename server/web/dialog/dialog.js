// The login dialog: the user interface of the browser's role.

import { logIn } from "../protocol/browser-role.js";
import { LOGIN_KEYS, describeLimits, forgetStored } from "../shared/borrowed.js";
import { codeOf, explain } from "../shared/failures.js";
import { words } from "../words/login.js";
import { button, element, find, setText } from "../shared/dom.js";
import { followArrows } from "../shared/remote.js";
import { Failure, Site, now } from "../protocol/exchange.js";
import { Frame } from "../shared/frame.js";
import { drawCode } from "../shared/qr.js";
import { printable } from "../protocol/values.js";
import { REFUSED, forgetFirstPage, noteFirstPage } from "./first-page.js";
import { ownPath } from "./same-tab.js";

/** @import { Screen, Success } from "../protocol/browser-role.js" */
/** @import { Plan } from "../protocol/options.js" */
/** @import { Encoder } from "../shared/qr.js" */

/** @typedef {Success | {failure: string}} Outcome */

/** Errors that a new QR code would not fix. */
const PERMANENT_ERRORS = ["unlisted_path", "delivery_refused", "no_page", "one_window", "moved"];
/** How long the success screen stays open, in milliseconds. */
const SUCCESS_DURATION = 1200;
/** How long the success screen of a borrowed session waits for a press, in milliseconds. */
const BORROWED_DURATION = 8000;
/**
 * If the QR code is found expired within this many seconds of the page becoming visible, it expired
 * unseen. The dialog then replaces the QR code without showing an error.
 */
const RESUME_GRACE_PERIOD = 15;

// These listeners run before any listener that closes a dialog, because such listeners are added
// only after this module has loaded.
let pageIsUnloading = false;
addEventListener("pagehide", () => (pageIsUnloading = true));
addEventListener("pageshow", () => (pageIsUnloading = false));

/** @implements {Screen} */
export class Dialog {
  #digits = element("output", { id: "digits", ariaLabel: words.dialog.digits });
  #closing = new AbortController();
  #advance = button("", () => {}, "primary");
  #cancel = button(words.cancel, () => this.close());
  #manual = false;
  /** @type {(link: string) => Promise<boolean[][]>} */
  #encode = async () => [];
  #hasJustResumed = () => false;
  /** @type {(sessionId: string) => void} */
  #prepareForVerification = () => {};
  /** @type {Parameters<typeof noteFirstPage>[0] | undefined} */
  #note;
  #callerHasLeft = false;
  words = words.dialog;

  /**
   * @param {HTMLElement} root
   * @param {string} origin
   * @param {() => void} closeWindow
   * @param {{inline?: boolean}} [place] An inline dialog is part of a page, and shows a QR code
   *   without a click.
   */
  constructor(root, origin, closeWindow, { inline = false } = {}) {
    this.inline = inline;
    /**
     * Whether the dialog is in an ordinary tab, which a person with only one window must navigate
     * away from to type a verification URL.
     */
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
   * Runs logins until one succeeds, the person gives up, or an error makes retrying pointless.
   * @param {Plan} plan
   * @param {{encoder: Encoder, pairings?: import("../protocol/pairing.js").Pairing[], send?: typeof fetch, from?: string}} browser
   *   `from` is the path of the page that asked for the login, if that is not this page.
   * @returns {Promise<Outcome>}
   */
  async run(plan, { encoder, pairings = [], send, from }) {
    const { signal } = this.#closing;
    const site = new Site(
      this.origin,
      signal,
      (isRetrying) => this.frame.showTrouble(isRetrying),
      send,
    );
    site.nudgeWhenShown();
    this.#prepareForVerification = (sessionId) => {
      // The person may approve while looking at another tab.
      site.restWhenHidden(false);
      // The extension's storage is out of the site's reach.
      if (this.origin !== location.origin) return;
      noteFirstPage(
        (this.#note = {
          sessionId,
          from: from ?? ownPath(),
          finish: plan.finish,
          confirms: !!plan.confirmation,
        }),
      );
    };
    this.#encode = (link) => encoder(link, site);
    this.#hasJustResumed = () => now() - site.wokeAt < RESUME_GRACE_PERIOD;
    this.#manual = plan.advance === "manual";
    this.frame.showName(plan.name);
    if (plan.confirmation) this.wordAsConfirmation();
    for (;;) {
      if (this.inline) site.restWhenHidden();
      try {
        const success = await logIn(plan, site, this, pairings).finally(() => this.#dropNote());
        const isRead = this.showSuccess(success.borrowed);
        // A window of its own can stay open while the page goes on.
        if (success.borrowed && this.inTab) await isRead;
        isRead.then(() => setTimeout(() => this.close()));
        return success;
      } catch (error) {
        if (signal.aborted) return { failure: "cancelled" };
        const hasMoved = error instanceof Failure && error.body.same_browser;
        const failure = hasMoved ? "moved" : codeOf(error);
        // The person may now enrol this browser, and should then reach the same page.
        if (failure === "browser_not_enrolled" && this.origin === location.origin)
          noteFirstPage({ sessionId: REFUSED, from: from ?? ownPath(), finish: plan.finish });
        const startsAgain =
          failure === "link_replaced" || (failure === "not_scanned" && this.#hasJustResumed());
        if (!startsAgain && !(await this.showFailure(failure))) return { failure };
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
    return this.#callerHasLeft || (this.inTab && pageIsUnloading);
  }

  /** Closes the dialog because its page has gone, perhaps to open the verification URL. */
  closeWithPage() {
    this.#callerHasLeft = true;
    this.close();
  }

  /** Cancels any login in progress, and closes the window. */
  close() {
    if (this.#note && this.isLeaving) {
      noteFirstPage({ ...this.#note, hasLeft: true });
      this.#note = undefined;
    }
    this.#closing.abort();
    // The timer lets `run` return its outcome before the window closes.
    setTimeout(this.closeWindow);
  }

  /**
   * @param {string} errorCode
   * @returns {Promise<boolean>} Whether the person wants a new QR code.
   */
  showFailure(errorCode) {
    const [heading, sentence] = explain(errorCode);
    return new Promise((resolve) => {
      const actions = this.inline ? [] : [button(words.close, () => this.close())];
      if (PERMANENT_ERRORS.includes(errorCode)) resolve(false);
      else actions.unshift(button(words.tryAgain, () => resolve(true), "primary"));
      this.#closing.signal.addEventListener("abort", () => resolve(false));
      const content = [element("p", { role: "alert" }, sentence)];
      const icon = errorCode === "moved" ? "waiting" : "failure";
      this.show({ name: errorCode, heading, icon, content, actions });
    });
  }

  /** @param {string} link */
  async showLink(link) {
    const qrCode = drawCode(await this.#encode(link), this.words.qr);
    const content = [qrCode, element("p", {}, this.words.scanHow), copyButton(link)];
    const { scan, waitingForScan, claim } = this.words;
    this.#showStep({ name: "scan", heading: scan, content }, waitingForScan, claim);
  }

  /** @returns {Promise<void>} */
  async hideLink() {
    if (this.#hasJustResumed()) return;
    const { hidden, hiddenHow, newCode } = this.words;
    return new Promise((resolve) => {
      const actions = [
        button(newCode, () => resolve(), "primary"),
        ...(this.inline ? [] : [this.#cancel]),
      ];
      const content = [element("p", {}, hiddenHow)];
      this.show({ name: "link_hidden", heading: hidden, icon: "waiting", content, actions });
    });
  }

  /**
   * @param {string} accountHint
   * @returns {Promise<void>}
   */
  askOtherAccount(accountHint) {
    const { otherAccount, otherAccountHow, goOn } = this.words;
    const content = [
      accountLine(this.words.account, accountHint),
      element("p", {}, otherAccountHow),
    ];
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
    const { type, notYou, waitingForApproval, finalize } = this.words;
    const content = [
      accountLine(this.words.account, accountHint),
      element("p", { className: "hint" }, notYou),
    ];
    this.#showStep({ name: "digits", heading: type, content }, waitingForApproval, finalize);
    this.#digits.value = digits;
  }

  /** @param {string} sessionId */
  expectVerification(sessionId) {
    this.#prepareForVerification(sessionId);
  }

  /**
   * Names no network and no URL, because a fake page could name its own in the same words.
   * @param {string} accountHint
   */
  showAddressFirst(accountHint) {
    const { addressFirst: heading, addressFirstHow, waitingForScan, phoneAsks } = this.words;
    const content = [
      element("p", {}, addressFirstHow),
      accountLine(this.words.account, accountHint),
    ];
    /** @type {import("../shared/frame.js").View} */
    const view = { name: "address_first", heading, icon: "waiting", content };
    this.#showStep(view, waitingForScan, phoneAsks);
  }

  /** @param {number} deadline */
  showDeadline(deadline) {
    this.frame.showDeadline(deadline);
  }

  showNotYet() {
    this.frame.showStatus(this.words.notYet, false);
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

  /**
   * @param {import("../types/api.js").Borrowed} [borrowed] The limits of a borrowed session.
   * @returns {Promise<void>} Resolves once the person has had time to read the screen.
   */
  showSuccess(borrowed) {
    return new Promise((resolve) => {
      setTimeout(resolve, borrowed ? BORROWED_DURATION : SUCCESS_DURATION);
      if (!borrowed)
        return this.show({ name: "success", heading: this.words.success, icon: "success" });
      forgetStored(LOGIN_KEYS);
      this.#closing.signal.addEventListener("abort", () => resolve());
      const { heading, goOn } = words.borrowed;
      const content = [element("p", {}, describeLimits(borrowed))];
      const actions = [button(goOn, resolve, "primary")];
      this.show({ name: "borrowed", heading, icon: "success", content, actions });
    });
  }

  wordAsConfirmation() {
    this.words = { ...words.dialog, ...words.confirming.dialog };
    this.frame.showConfirming([]);
  }

  #dropNote() {
    if (this.#note) forgetFirstPage(this.#note.sessionId);
    this.#note = undefined;
  }

  #showStarting() {
    const { title, starting } = this.words;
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
    // Until the QR code is scanned, an inline dialog has nothing to cancel and must not take the
    // focus.
    const idle = this.inline && ["starting", "scan"].includes(view.name);
    const unannounced = idle && !this.frame.root.querySelector(":focus");
    this.frame.show(idle ? { ...view, actions: [], unannounced } : view);
  }
}

/**
 * @param {string} label
 * @param {string} accountHint
 * @returns {HTMLElement}
 */
function accountLine(label, accountHint) {
  const name = element("bdi", { className: "account" }, printable(accountHint));
  return element("p", {}, `${label} `, name);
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
        // If the clipboard is unavailable, the person can still copy the login link by hand.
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
