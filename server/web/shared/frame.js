// The layout of every login screen: the host, a heading, a status line with the time left, and
// buttons.

import { language, words } from "../words/login.js";
import { element, setText } from "./dom.js";
import { now } from "../protocol/exchange.js";
import { printable } from "../protocol/values.js";

/**
 * @typedef {object} View
 * @property {string} name
 * @property {string} heading
 * @property {"success" | "failure" | "waiting"} [icon]
 * @property {Node[]} [content]
 * @property {Node[]} [actions]
 * @property {boolean} [unannounced] If true, showing the view does not move the focus.
 */

export class Frame {
  #name = element("p", { className: "name" });
  #purpose = element("small", {}, words.logInTo);
  #action = element("div", { className: "note action", hidden: true });
  #icon = element("div", { ariaHidden: "true" });
  #heading = element("h2", { tabIndex: -1 });
  #content = element("div", { className: "content" });
  #spinner = element("span", { className: "spinner", hidden: true });
  #status = element("span", { role: "status" });
  #timer = element("span", { role: "timer", className: "timer" });
  #actions = element("div", { className: "actions" });
  #normalStatus = { text: "", busy: false };
  /** @type {number | undefined} */
  #deadline;
  #hostName;

  /**
   * @param {HTMLElement} root
   * @param {string | undefined} host Undefined if the surrounding page already shows the host.
   * @param {Node[]} fixedNodes Nodes that stay below the heading in every view.
   */
  constructor(root, host, ...fixedNodes) {
    this.root = root;
    this.#hostName = host?.split(":")[0];
    const title = element("h1", {}, this.#purpose, " ", host ?? "");
    const progress = element(
      "p",
      { className: "progress" },
      this.#spinner,
      this.#status,
      this.#timer,
    );
    const logo = root.querySelectorAll(".logo");
    root.lang = language;
    root.replaceChildren(
      ...(host ? [element("header", {}, ...logo, title, this.#name)] : []),
      element("section", {}, this.#action, this.#icon, this.#heading, ...fixedNodes, this.#content),
      element("footer", {}, progress, this.#actions),
    );
    const ticker = setInterval(
      () => (root.isConnected ? this.#updateTimer() : clearInterval(ticker)),
      500,
    );
  }

  /** @param {View} view */
  show({ name, heading, icon, content = [], actions = [], unannounced }) {
    this.root.dataset.view = name;
    this.#icon.className = icon ? `icon ${icon}` : "";
    this.#heading.textContent = heading;
    this.#content.replaceChildren(...content);
    // Removing a button from the document, even briefly, loses a click that is in progress.
    const shown = this.#actions.childNodes;
    if (shown.length !== actions.length || actions.some((action, index) => action !== shown[index]))
      this.#actions.replaceChildren(...actions);
    this.showStatus("", false);
    this.showDeadline(undefined);
    // Focusing the heading makes a screen reader announce the step, and stops a stray Enter from
    // pressing a button that has just appeared.
    // eslint-disable-next-line floor/scripts -- an older browser ignores the option and may scroll
    if (!unannounced) this.#heading.focus({ preventScroll: true });
  }

  /**
   * Shows the service's name below the host and in smaller type, because the name is unverified
   * (docs/protocol.md, rule C2).
   * @param {string | undefined} name
   * @param {string} [application] The application's name, as registered with the server.
   */
  showName(name, application) {
    // A service that has no name of its own is called by its host, which is shown already.
    if (name === this.#hostName) name = undefined;
    const quoted = element("q", {}, element("bdi", {}, printable(name)));
    this.#name.replaceChildren(...(name ? [`${words.callsItself} `, quoted] : []));
    if (!application) return;
    const named = element("strong", {}, element("bdi", {}, printable(application)));
    this.#name.append(element("span", { className: "application" }, `${words.onTo} `, named));
  }

  /**
   * Says in every view that this is a confirmation and no login, or stops saying so.
   * @param {Node[]} [action] What is being confirmed, if this screen shows that.
   */
  showConfirming(action) {
    this.isConfirming = !!action;
    this.#purpose.textContent = action ? words.confirming.at : words.logInTo;
    this.#action.replaceChildren(...(action ?? []));
    this.#action.hidden = !action?.length;
  }

  /**
   * @param {string} text
   * @param {boolean} busy
   */
  showStatus(text, busy) {
    this.#normalStatus = { text, busy };
    this.showTrouble(false);
  }

  /** @param {boolean} isRetrying Whether requests are failing. */
  showTrouble(isRetrying) {
    setText(this.#status, isRetrying ? words.retrying : this.#normalStatus.text);
    this.#spinner.hidden = !isRetrying && !this.#normalStatus.busy;
  }

  /** @param {number | undefined} deadline */
  showDeadline(deadline) {
    this.#deadline = deadline;
    this.#updateTimer();
  }

  #updateTimer() {
    if (this.#deadline === undefined) return setText(this.#timer, "");
    const left = Math.max(0, Math.ceil(this.#deadline - now()));
    const seconds = String(left % 60).padStart(2, "0");
    setText(this.#timer, `${Math.floor(left / 60)}:${seconds} ${words.timeLeft}`);
  }
}
