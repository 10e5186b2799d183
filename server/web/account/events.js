// A security event, in the person's language.

import { browserName, fill } from "../shared/sentences.js";
import { words } from "../words/account.js";
import { dates, item } from "./list.js";

/** @import { Json } from "../protocol/exchange.js" */

const METHODS = new Map(Object.entries(words.methods));
const EVENTS = new Map(Object.entries(words.events));

/**
 * @param {Json} event
 * @returns {HTMLElement}
 */
export function eventRow({ at, kind, detail }) {
  const parts = [dates.format(at), reworded(kind, detail ?? "")];
  return item(EVENTS.get(kind) ?? kind, parts.filter(Boolean).join(" · "));
}

/**
 * An event's detail is stored in English. Labels, addresses and the operator's names in it stay.
 * @param {string} kind
 * @param {string} detail
 * @returns {string}
 */
function reworded(kind, detail) {
  const say = words.details;
  if (
    /^credential_(renamed|removed|confirmed)|^(email|groups|grant|device|client)_|_(invited|withdrawn|renamed)$/.test(
      kind,
    )
  )
    return detail;
  if (/^(account_made|credential_(added|reset))$/.test(kind))
    return detail.replace(/^[^,]+/, methodName);
  if (detail === "by the operator") return say.byOperator;
  if (detail === "by an administrator") return say.byAdministrator;
  if (kind === "account_deleted") return detail;
  if (detail === "by the service") return say.byService;
  const [, browser, method, device] = /^(.+), by (.+) on (that|another) device$/.exec(detail) ?? [];
  if (device) {
    const values = { browser: browserName(browser), method: methodName(method) };
    return fill(device === "that" ? say.direct : say.indirect, values);
  }
  const [, from] = /^from (.+)/.exec(detail) ?? [];
  return from ? fill(say.from, { browser: browserName(from) }) : browserName(detail);
}

/**
 * @param {string} method
 * @returns {string}
 */
export function methodName(method) {
  return METHODS.get(method) ?? method;
}
