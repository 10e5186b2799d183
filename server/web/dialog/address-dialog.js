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
   * Lets the person complete or correct the verification code.
   * @param {string} typed
   * @param {() => void} startAgain
   * @returns {Promise<string>}
   */
  askForCode(typed, startAgain) {
    const { incomplete, incompleteHow, wrong, wrongHow, code, useCode } = words.go;
    const field = element("input", { name: "code", value: typed, required: true, dir: "ltr" });
    Object.assign(field, { autocomplete: "off", spellcheck: false });
    const submit = element("button", { className: "primary" }, useCode);
    const form = element("form", { className: "way" }, element("label", {}, code, field), submit);
    this.show({
      name: "wrong_code",
      heading: typed ? wrong : incomplete,
      icon: typed ? "failure" : "waiting",
      content: [element("p", { role: "alert" }, typed ? wrongHow : incompleteHow), form],
      actions: [button(words.go.startAgain, startAgain)],
    });
    return new Promise((resolve) => {
      form.onsubmit = (event) => {
        event.preventDefault();
        resolve(field.value);
      };
    });
  }

  /**
   * For `logInAtAddress`, whose page does not follow the login. Resolves if the person says that the
   * page where the login began has gone.
   * @returns {Promise<void>}
   */
  showConfirmed() {
    this.worked = true;
    const { confirmed: heading, confirmedHow, here } = words.go;
    const content = [element("p", {}, confirmedHow)];
    return this.#showWithButton({ name: "confirmed", heading, icon: "success", content }, here);
  }

  /**
   * @override
   * @type {Dialog["askOtherAccount"]}
   */
  askOtherAccount(accountHint) {
    this.worked = true;
    return super.askOtherAccount(accountHint);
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

  showFinishedOnFirstPage() {
    const content = [element("p", {}, words.go.firstTab)];
    this.show({ name: "success", heading: this.words.success, icon: "success", content });
  }

  /**
   * Tells the person to press the page's login button again, for a page that does not resume by itself.
   * @returns {Promise<void>}
   */
  askToPressAgain() {
    const { pressAgain: heading, pressAgainHow, backToPage } = words.go;
    const content = [element("p", {}, pressAgainHow)];
    return this.#showWithButton(
      { name: "approved", heading, icon: "success", content },
      backToPage,
    );
  }

  /**
   * @param {string} errorCode
   * @param {() => void} [startAgain]
   */
  showEnd(errorCode, startAgain) {
    const { noCookies, noCookiesHow } = words.go;
    const [heading, sentence] =
      errorCode === "no_cookies" ? [noCookies, noCookiesHow] : explain(errorCode);
    const actions = [];
    if (TRANSIENT_ERRORS.includes(errorCode) || errorCode === "no_cookies")
      actions.push(button(loginWords.tryAgain, () => location.reload(), "primary"));
    else if (startAgain) actions.push(button(words.go.startAgain, startAgain, "primary"));
    const content = [element("p", { role: "alert" }, sentence)];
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
