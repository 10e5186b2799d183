// The admin page's audit log, which covers all accounts.

import { eventRow } from "../account/events.js";
import { showProblem } from "../account/page.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { weave } from "../shared/sentences.js";
import { words } from "../words/admin.js";
import { Section } from "./section.js";

/** @import { EventRecord } from "../types/api.js" */

const messages = words.events;

/** @returns {Section<"events" | "changes">} */
export function events() {
  const changes = /** @type {HTMLInputElement} */ (find("#changes"));
  const section = new Section("events", row, () => (changes.checked ? "changes" : "events"));
  changes.onchange = () => section.load([0]).catch(showProblem);
  return section;
}

/**
 * @param {EventRecord} event
 * @returns {HTMLElement}
 */
function row({ account_id, account_name, name_at_the_time, by, ...event }) {
  // The line below names the actor, so the row itself is told only whether there is none.
  const node = eventRow({ ...event, by: by ? undefined : null });
  if (account_id) {
    const account = name_at_the_time ?? account_name ?? `${account_id.slice(0, 8)}…`;
    find("p", node).append(element("bdi", { className: "badge" }, printable(account)));
  }
  const name =
    typeof by === "object" &&
    by?.administrator &&
    element("bdi", {}, printable(by.administrator.name));
  if (by)
    find("div", node).append(
      element(
        "p",
        { className: "hint" },
        ...(name ? weave(messages.by, { name }) : [messages.byOperator]),
      ),
    );
  return node;
}
