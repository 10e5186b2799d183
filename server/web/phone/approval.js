// The phone page's screens from authentication to approval.

import { readDigits } from "../protocol/app-role.js";
import { browserName, fill } from "../shared/sentences.js";
import { words } from "../words/login.js";
import { button, element } from "../shared/dom.js";
import { now } from "../protocol/exchange.js";
import { printable } from "../protocol/values.js";

/** @import { Screen, Terms } from "../protocol/app-role.js" */
/** @import { Decision, Verdict } from "../types/api.js" */
/** @import { Frame } from "../shared/frame.js" */

/** @typedef {{browser: string, application?: string}} ShownClaim */

const TRUST_LABELS = new Map(Object.entries(words.phone.vouched));

/** @implements {Screen} */
export class ApprovalScreen {
  offersJoining = true;
  /** @type {ShownClaim} */
  #claim = { browser: "" };
  /** @type {(fields: Decision) => void} */
  #decide = () => {};
  #deny = button(words.phone.deny, () => this.#decide({ action: "deny" }));
  #approve = element("button", { disabled: true }, words.phone.approve);
  #problem = element("p", { className: "problem", role: "alert" });
  #field = element("input", {
    className: "digits",
    inputMode: "numeric",
    autocomplete: /** @type {const} */ ("off"),
    dir: "ltr",
    ariaLabel: words.dialog.digits,
    oninput: () => {
      // `maxLength` would count spaces, and the two code units of some scripts' digits.
      const digits = (this.#field.value.match(/\p{Nd}/gu) ?? []).slice(0, 2).join("");
      if (digits !== this.#field.value) this.#field.value = digits;
      this.#approve.disabled = !readDigits(digits);
    },
  });

  /**
   * @param {Frame} frame
   * @param {{account: string, paired: boolean, service?: string, redirected?: boolean, enrols?: boolean, confirmation?: unknown}} login
   * @param {number} deadline
   * @param {(terms: Terms, claim: ShownClaim) => void} keep Keeps the means to log the browser out.
   */
  constructor(
    frame,
    { account, paired, service, redirected, enrols, confirmation },
    deadline,
    keep,
  ) {
    this.service = service;
    this.confirms = !!confirmation;
    this.words = confirmation ? { ...words.phone, ...words.confirming.phone } : words.phone;
    /** @param {Terms} terms */
    this.keepRemoteLogout = (terms) => keep(terms, this.#claim);
    /** No session from a service's own login, or from the upstream provider, may add a passkey. */
    this.hasPasskeys = !redirected;
    this.paired = paired;
    /** Whether the login enrols its browser. */
    this.enrols = enrols;
    this.frame = frame;
    this.account = account;
    this.deadline = deadline;
    const content = [element("p", {}, words.phone.waitHow)];
    frame.show({ name: "wait", heading: words.phone.wait, content, actions: [this.#deny] });
    frame.showStatus(words.phone.waiting, true);
    frame.showDeadline(deadline);
  }

  /**
   * Shows the verification URL as text and never as a hyperlink, because the person must type it on
   * the other device (docs/protocol.md, rule C5).
   * @param {string} url
   * @param {Verdict | null} [verdict] Absent if the login starts at the verification URL.
   */
  showAddress(url, verdict) {
    if (verdict?.join_network) return this.#offerJoining(url, verdict);
    const messages = words.phone.address;
    const [, host, path, verificationCode] =
      /^(?:https:\/\/)?((?:http:\/\/)?[^/]*)(.*?)([^/]*)$/.exec(url) ?? [];
    const output = element(
      "output",
      { id: "address", dir: "ltr", ariaLabel: messages.label },
      element("span", {}, host),
      element("span", {}, path),
      element("strong", {}, verificationCode),
    );
    output.setAttribute("translate", "no");
    const content = [
      ...(verdict ? [element("p", { className: "hint" }, messages.why)] : []),
      element("p", {}, verdict ? messages.how : messages.howToStart),
      output,
      element("p", { className: "note" }, this.enrols ? messages.onlyYours : messages.never),
      // On a TV, the Back button leaves this login and starts another.
      ...(verdict ? [element("p", { className: "hint" }, words.phone.scanAgain)] : []),
    ];
    if (!verdict) this.#deny.textContent = words.cancel;
    this.frame.show({ name: "address", heading: messages.heading, content, actions: [this.#deny] });
    this.frame.showStatus(words.phone.waiting, true);
    this.#showDeadline(verdict);
  }

  /**
   * @param {{description: string, same_network: boolean}} browser
   * @param {Verdict | null} [verdict]
   * @param {Terms} [terms]
   */
  showClaim({ description, same_network }, verdict, { application, borrowed: mustBorrow } = {}) {
    const { type, claimedBy, sameNetwork, otherNetwork, warning } = this.words;
    this.#claim = { browser: description, application: application?.name };
    // The claim decides what a borrowed session is good for, whatever the login link has named.
    this.frame.showName(this.service, application?.name);
    const isSameNetwork = same_network === true;
    const trustLabel = TRUST_LABELS.get(verdict?.trust ?? "") ?? (isSameNetwork && sameNetwork);
    const claim = element(
      "p",
      { className: "claim" },
      element(
        "span",
        { className: "hint" },
        `${claimedBy} `,
        element("bdi", {}, printable(this.account)),
      ),
      element("strong", {}, browserName(description)),
      element("span", { className: trustLabel ? "near" : "far" }, trustLabel || otherNetwork),
    );
    // The buttons stay by the field, where an on-screen keyboard does not cover them.
    const choice = element("div", { className: "choice" }, this.#approve, this.#deny);
    const myComputerBox = element("input", { type: "checkbox" });
    // The session of an unpaired browser on another network may not add a passkey.
    const mayEnrol = isSameNetwork || this.paired;
    const isOwn = this.enrols || this.paired || verdict?.trust === "known";
    const hasChoice = !this.enrols && !this.confirms && !mustBorrow && (mayEnrol || !isOwn);
    const { myComputerStays, myComputerGrants, myComputerKnown } = words.phone;
    const myComputerEffects = [
      !isOwn && myComputerStays,
      verdict && myComputerKnown,
      mayEnrol && this.hasPasskeys && myComputerGrants,
    ]
      .filter(Boolean)
      .join(" ");
    const myComputerOption = element(
      "label",
      { className: "tick", hidden: !hasChoice },
      myComputerBox,
      element(
        "span",
        {},
        words.phone.myComputer,
        element("small", { className: "hint" }, myComputerEffects),
      ),
    );
    const form = element(
      "form",
      { className: "content" },
      this.#field,
      this.#problem,
      myComputerOption,
      choice,
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      const digits = readDigits(this.#field.value);
      const allow_enrolment = myComputerBox.checked;
      const borrowed = !this.confirms && (mustBorrow || !(isOwn || allow_enrolment));
      const loan = borrowed && { borrowed, application: application?.id };
      if (digits) this.#decide({ action: "approve", digits, allow_enrolment, ...loan });
    };
    const content = [
      claim,
      form,
      element("p", { className: "hint" }, this.enrols ? words.phone.enrolWarning : warning),
    ];
    if (verdict?.relayed)
      content.unshift(
        element("p", { className: "note alarm", role: "alert" }, words.phone.relayed),
      );
    const heading = verdict?.relayed ? words.phone.typeNew : type;
    this.frame.show({ name: "digits", heading, content });
    this.#showDeadline(verdict);
    this.#focusField();
  }

  /** @param {number} attemptsLeft */
  showWrongDigits(attemptsLeft) {
    this.frame.showStatus("", false);
    this.#problem.textContent = fill(words.phone.wrongDigits, { left: attemptsLeft });
    this.#field.value = "";
    this.#focusField();
    this.#approve.disabled = true;
  }

  showApproved() {
    const content = [element("p", {}, this.words.approvedHow)];
    this.frame.show({ name: "approved", heading: words.phone.approved, icon: "success", content });
  }

  /**
   * Resolves with the person's next approval or denial. Only the first press counts, so a double
   * tap cannot use up two attempts.
   * @returns {Promise<Decision>}
   */
  decision() {
    return new Promise((resolve) => {
      this.#decide = (fields) => {
        this.#problem.textContent = "";
        this.frame.showStatus("", true);
        resolve(fields);
      };
    });
  }

  /**
   * Offers to join the browser's network, which needs no typing (docs/protocol.md, rule C6).
   * @param {string} url
   * @param {Verdict} verdict
   */
  #offerJoining(url, verdict) {
    const { heading, why, how, warning, instead, waiting } = words.phone.join;
    const deadline = now() + verdict.expires_in;
    const showUrl = () =>
      this.showAddress(url, { ...verdict, join_network: false, expires_in: deadline - now() });
    const content = [
      element("p", { className: "hint" }, why),
      element("p", {}, how),
      element("p", { className: "note" }, warning),
      element("div", { className: "way" }, button(instead, showUrl)),
    ];
    this.frame.show({ name: "join", heading, content, actions: [this.#deny] });
    this.frame.showStatus(waiting, true);
    this.#showDeadline(verdict);
  }

  #focusField() {
    // eslint-disable-next-line floor/scripts -- where it is ignored, the page may scroll
    this.#field.focus({ preventScroll: true });
  }

  /**
   * @param {Verdict | null} [verdict] Has the current deadline, which opening the verification URL
   *   restarts.
   */
  #showDeadline(verdict) {
    this.frame.showDeadline(verdict ? now() + verdict.expires_in : this.deadline);
  }
}
