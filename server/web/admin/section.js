// A section of the admin page: a list that the server searches and paginates.

import { postConfirmed } from "../account/confirming.js";
import { on, post, showProblem } from "../account/page.js";
import { Failure } from "../protocol/exchange.js";
import { button, element, find } from "../shared/dom.js";
import { words } from "../words/admin.js";

/** @import { AdminAction, AdminEntries, AdminList, AdminReply, AdminReplyTo } from "../types/api.js" */

/**
 * @template {AdminAction["action"]} Name
 * @overload
 * @param {AdminAction & {action: Name}} request
 * @param {boolean} [mayAskPhone]
 * @returns {Promise<AdminReplyTo<Name>>}
 */
/**
 * Sends an admin request, with the phone's confirmation if that is needed. If the request is still
 * refused, shows the ways in.
 * @param {AdminAction} request
 * @param {boolean} [mayAskPhone]
 * @returns {Promise<AdminReply>}
 */
export async function ask(request, mayAskPhone = true) {
  try {
    const reply = await (mayAskPhone ? postConfirmed : post)("admin/act", request);
    find("#locked").hidden = true;
    return reply;
  } catch (error) {
    // Logging in again does not help an account that is not an administrator.
    if (isLocked(error)) find("#locked").hidden = error.body.reason === "not_admin";
    throw error;
  }
}

/**
 * Returns whether the server refused a request because the session is missing or insufficient.
 * @param {unknown} error
 * @returns {error is Failure}
 */
export function isLocked(error) {
  return error instanceof Failure && ["no_session", "login_required"].includes(error.code);
}

/** @param {string} sentence The status message, which says what has just been done. */
export function say(sentence) {
  find("#done").textContent = sentence;
}

/** @template {AdminList} List */
export class Section {
  #list = element("ul");
  #empty = element("p", { className: "hint", hidden: true }, words.nothing);
  #search = "";
  /** @type {number[]} The offsets of the pages up to and including the current page. */
  #offsets = [0];
  #shown = 0;
  #loads = 0;
  #previous = button(words.previous, () => this.#goToPage(this.#offsets.slice(0, -1)));
  #next = button(words.next, () => this.#goToPage([...this.#offsets, this.#offset + this.#shown]));

  /**
   * @param {List} name
   * @param {(entry: AdminEntries[List]) => HTMLElement} row
   * @param {() => List} [list] The server's name for what to list.
   */
  constructor(name, row, list = () => name) {
    this.name = name;
    this.row = row;
    this.list = list;
    this.root = find(`[data-part=${name}]`);
    const field = element("input", { type: "search", name: "search", ariaLabel: words.search });
    const form = element(
      "form",
      { className: "row", role: "search" },
      field,
      element("button", {}, words.search),
    );
    on(form, ({ search }) => {
      this.#search = search;
      return this.load([0]);
    });
    this.#previous.hidden = this.#next.hidden = true;
    const pager = element("div", { className: "row" }, this.#previous, this.#next);
    this.root.append(form, this.#list, this.#empty, pager);
  }

  /**
   * @param {number[]} [offsets] By default, the current page is reloaded.
   * @returns {Promise<void>}
   */
  async load(offsets = this.#offsets) {
    const load = ++this.#loads;
    const offset = offsets[offsets.length - 1];
    const { items, more } = await ask({
      action: "list",
      list: this.list(),
      search: this.#search,
      offset,
    });
    // A slow reply must not replace the result of a later request.
    if (load !== this.#loads) return;
    if (items.length === 0 && offsets.length > 1) return this.load(offsets.slice(0, -1));
    this.#offsets = offsets;
    this.#shown = items.length;
    this.#list.replaceChildren(.../** @type {AdminEntries[List][]} */ (items).map(this.row));
    this.#empty.hidden = items.length > 0;
    this.#previous.hidden = offset === 0;
    this.#next.hidden = !more;
  }

  /**
   * Sends a change, shows the `done` message, and reloads the list.
   * @param {AdminAction} request
   * @param {string} done
   */
  async change(request, done) {
    say("");
    await ask(request);
    // Hide an invitation or recovery link, which this change may have revoked. A client secret
    // stays visible, because it cannot be shown again.
    if (document.querySelector("#result #qr")) find("#result").hidden = true;
    say(done);
    await this.load();
  }

  /** @returns {number} */
  get #offset() {
    return this.#offsets[this.#offsets.length - 1];
  }

  /** @param {number[]} offsets */
  #goToPage(offsets) {
    this.load(offsets).then(() => this.root.scrollIntoView(), showProblem);
  }
}
