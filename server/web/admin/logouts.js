// The admin page's list of the back-channel logouts that could not be delivered.

import { dates, item } from "../account/list.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/admin.js";
import { Section } from "./section.js";

const messages = words.logouts;

/** @returns {Section<"logouts">} */
export function logouts() {
  return new Section(
    "logouts",
    ({ application, account, uri, attempts, created_at, due_at, failure }) => {
      const next =
        due_at === null ? messages.givenUp : fill(messages.next, { date: dates.format(due_at) });
      const row = item(
        application,
        `${fill(messages.since, { date: dates.format(created_at), attempts })} · ${next}`,
        printable(account),
      );
      find("div", row).append(
        element("p", { className: "hint", lang: "en" }, printable(`${uri}: ${failure}`)),
      );
      return row;
    },
  );
}
