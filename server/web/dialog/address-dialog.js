// The dialog's extra screens for a browser that opens a verification URL.

import { Dialog } from "./dialog.js";
import { button, element, find } from "../shared/dom.js";
import { explain } from "../shared/failures.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";

/** Transient errors, after which the same verification URL may still work. */
const TRANSIENT_ERRORS = ["unavailable", "slow_down"];

export class AddressDialog extends Dialog {
  /** Whether the server has accepted the verification URL. */
  worked = false;

  /**
   * Asks the person before using a verification URL that may not have been typed.
   * @returns {Promise<void>}
   */
  askToOpen() {
    const content = [element("p", {}, words.go.linkedHow)];
    return this.#showWithButton(
      { name: "linked", heading: words.go.linked, content },
      words.go.open,
    );
  }

  /**
   * Says that the login continues on the page where it began, and resolves if the person chooses to
   * continue here instead.
   * @returns {Promise<void>}
   */
  showConfirmed() {
    this.worked = true;
    const { confirmed: heading, confirmedHow, gone, here } = words.go;
    const content = [element("p", {}, confirmedHow), element("p", { className: "hint" }, gone)];
    return this.#showWithButton({ name: "confirmed", heading, icon: "success", content }, here);
  }

  /**
   * @override
   * @param {string} digits
   * @param {string} accountHint
   * @param {boolean} [relayed]
   */
  showDigits(digits, accountHint, relayed) {
    this.worked = true;
    super.showDigits(digits, accountHint);
    const warning = element("p", { className: "note alarm", role: "alert" }, words.go.relayed);
    if (relayed) find(".content", this.frame.root).prepend(warning);
  }

  /** @param {string} errorCode */
  showEnd(errorCode) {
    const { wrong, wrongHow, noCookies, noCookiesHow } = words.go;
    let [heading, sentence] = explain(errorCode);
    if (errorCode === "expired" && !this.worked) [heading, sentence] = [wrong, wrongHow];
    if (errorCode === "no_cookies") [heading, sentence] = [noCookies, noCookiesHow];
    const again = button(loginWords.tryAgain, () => location.reload(), "primary");
    const content = [element("p", { role: "alert" }, sentence)];
    const actions = TRANSIENT_ERRORS.includes(errorCode) ? [again] : [];
    this.show({ name: errorCode, heading, icon: "failure", content, actions });
  }

  /**
   * @param {import("../shared/frame.js").View} view
   * @param {string} label
   * @returns {Promise<void>} Resolves when the view's button is pressed.
   */
  #showWithButton(view, label) {
    return new Promise((resolve) => this.show({ ...view, actions: [button(label, resolve)] }));
  }
}
