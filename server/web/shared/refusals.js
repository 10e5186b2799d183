// Explains an error reply from the server in the person's language.

import { printable } from "../protocol/values.js";
import { words } from "../words/login.js";
import { words as refusals } from "../words/refusals.js";
import { element } from "./dom.js";
import { explain } from "./failures.js";

const REFUSALS = new Map(Object.entries(refusals));

/**
 * @param {import("../protocol/exchange.js").Failure} failure
 * @returns {(Node | string)[]}
 */
export function whyRefused({ code, body }) {
  // The server sent no error code, so the request failed in transit and was not refused.
  if (!body.error) return [explain(code)[1]];
  const known = REFUSALS.get(body.reason ?? code);
  if (known) return [known];
  // No catalogue has this error, which may come from a service's own authentication method, so the
  // server's English description is shown.
  const detail = element("span", { lang: "en" }, printable(body.error_description ?? ""));
  return [`${words.phone.refused} `, detail];
}
