// The phone page's first screen: confirm the host, then authenticate.

import { words } from "./catalogue.js";
import { button, element } from "./dom.js";
import { Failure } from "./exchange.js";
import { printable } from "./values.js";
import { getCredential } from "./webauthn.js";

/** @import { Json, Site } from "./exchange.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Link } from "./link.js" */
/** @import { Device } from "./phone.js" */

/**
 * @param {Frame} frame
 * @param {Site} site
 * @param {Link} link
 * @param {Device} device
 * @returns {Promise<Json>} The `authenticated` reply.
 */
export async function authenticate(frame, site, link, { authenticator }) {
  frame.show({ name: "starting", heading: words.phone.confirm });
  frame.showStatus(words.dialog.starting, true);
  await site.checkWellKnown({ login: link.login, approve: link.approve });
  /** @param {Json} fields */
  const send = (fields) => site.post(link.login, { session_id: link.sessionId, ...fields });
  const { methods } = await send({});
  if (!authenticator || !methods?.includes("passkey")) throw new Failure("no_method");

  /** @type {Json | undefined} Kept after a dismissal: some phones prompt only straight from a tap. */
  let challenge;
  const withPasskey = async () => {
    challenge ??= await send({ method: "passkey", step: "start" });
    const credential = await getCredential(authenticator, challenge.options, {
      signal: site.signal,
    });
    const { state } = challenge;
    challenge = undefined;
    return send({ method: "passkey", step: "finish", state, credential });
  };

  return new Promise((resolve, reject) => {
    const problem = element("p", { className: "problem", role: "alert" });
    let busy = false;
    const go = button(words.phone.passkey, () => attempt(withPasskey), "primary");
    const cancel = button(words.cancel, () => reject(new Failure("denied")));

    /** @param {() => Promise<Json>} method */
    async function attempt(method) {
      if (busy) return;
      busy = true;
      problem.replaceChildren();
      try {
        resolve(await method());
      } catch (error) {
        if (error instanceof Failure && error.code !== "authentication_failed")
          return reject(error);
        problem.replaceChildren(...whyNot(error));
        go.textContent = words.tryAgain;
      }
      busy = false;
    }

    const content = [element("p", { className: "note" }, words.phone.warning), problem];
    frame.show({ name: "confirm", heading: words.phone.confirm, content, actions: [go, cancel] });
  });
}

/**
 * @param {unknown} error
 * @returns {(Node | string)[]}
 */
function whyNot(error) {
  if (!(error instanceof Failure)) return [words.phone.dismissed];
  const detail = element("span", { lang: "en" }, printable(error.body.error_description ?? ""));
  return [`${words.phone.refused} `, detail];
}
