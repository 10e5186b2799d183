// The phone page's first screen: confirm the host, then authenticate or sign up.

import { Failure } from "../protocol/exchange.js";
import { button, element } from "../shared/dom.js";
import { codeOf } from "../shared/failures.js";
import { whyRefused } from "../shared/refusals.js";
import { otherWays } from "../shared/ways.js";
import { words } from "../words/login.js";
import { waysFor } from "./methods.js";
import { byRedirect } from "./redirect.js";

/** @import { Site } from "../protocol/exchange.js" */
/** @import { Link } from "../protocol/link.js" */
/** @import { Frame } from "../shared/frame.js" */
/** @import { Way } from "./methods.js" */
/** @import { Device } from "./phone.js" */
/** @import { Authenticated, Confirmation, LoginOffer, LoginRequest, Paired } from "../types/api.js" */

/** Errors that the person can correct on this screen. */
const CORRECTABLE_ERRORS = ["authentication_failed", "invalid_request", "name_taken", "slow_down"];
/** Errors of the login itself. In a sign-up, they come after the account has been made. */
const LOGIN_ERRORS = ["cancelled", "contested", "expired", "denied", "locked"];

/**
 * @param {Frame} frame
 * @param {Site} site
 * @param {Link} link
 * @param {Device} device
 * @param {Paired} pairingFields The pairing proof and tokens that a paired app adds to each
 *   request.
 * @param {string} [code] The one-time code with which the service's login, or the upstream
 *   provider, sent the phone back.
 * @param {{isWanted: boolean, done: () => void}} [signUp] Whether to open on the sign-up form, and
 *   what to call once an account has been made, even if the login then fails.
 * @returns {Promise<Authenticated & {service?: string, application?: string, confirmation?: Confirmation, redirected?: boolean}>}
 *   The `authenticated` reply, with the server's name as `service`, any `application` or
 *   `confirmation`, and whether the service or a provider authenticated the person.
 */
export async function authenticate(
  frame,
  site,
  link,
  { authenticator },
  pairingFields,
  code,
  signUp,
) {
  frame.show({ name: "starting", heading: words.phone.confirm });
  frame.showStatus(words.dialog.starting, true);
  const file = await site.checkWellKnown({ login: link.login, approve: link.approve });
  /** @type {LoginRequest & Paired} */
  const common = { session_id: link.sessionId, guard: true, ...pairingFields };
  /** @type {LoginOffer} */
  const offer = await site.post(link.login, { ...common, application: link.name });
  // Show the server's name and never the login link's. The link is untrusted input, which on the
  // site's own page would look as if the site had written it.
  frame.showName(offer.name, offer.application);
  if (offer.ended) throw new Failure(`link_${offer.ended}`);
  const { confirmation } = offer;
  const texts = confirmation ? { ...words.phone, ...words.confirming.phone } : words.phone;
  if (confirmation) {
    await showAction(frame, confirmation);
    // Sending the id says that the person has the text before them (docs/protocol.md, rule C8).
    common.confirmation = confirmation.id;
    offer.open_signup = false;
  }
  if (offer.methods?.includes("redirect")) {
    const authenticated = await byRedirect(site, link.login, common, code);
    return { ...authenticated, service: offer.name, confirmation, redirected: true };
  }
  const names = { service: offer.name, application: offer.application, confirmation };
  /** @type {Failure | undefined} */
  let refusal;
  if (code && offer.upstream) {
    try {
      /** @type {Authenticated} */
      const reply = await site.postOnce(link.login, {
        ...common,
        method: "upstream",
        step: "finish",
        code,
      });
      return { ...reply, ...names, redirected: true };
    } catch (error) {
      if (!(error instanceof Failure) || !isCorrectable(error)) throw error;
      refusal = error;
    }
  }
  // If no well-known file names the register path, assume the path that our own server uses.
  const paths = {
    login: link.login,
    register:
      /** @type {string | undefined} */ (file?.register) ??
      link.login.replace(/login$/, "register"),
  };
  const ways = waysFor(offer, site, paths, common, authenticator, refusal);
  if (ways.length === 0) throw new Failure("no_method");

  return new Promise((resolve, reject) => {
    let busy = false;

    /** @param {Way} way */
    function show(way) {
      const problem = element("p", { className: "problem", role: "alert" });
      if (refusal && way === ways[0]) problem.append(...whyRefused(refusal));
      const submit = element("button", { className: "primary" }, way.submit);
      // Some phones show a passkey prompt only from a click handler, not from a form's submit
      // event.
      if (way.fields.length === 0) submit.onclick = attempt;
      const rest = ways.filter((other) => other !== way);
      /** @type {(other: Way, className?: string) => HTMLElement} */
      const choice = (other, className) =>
        button(other.label, () => busy || show(other), className);
      // A new person does not know to look under "Other ways".
      const inSight = rest.filter((other) => other.signsUp || (way.signsUp && other === ways[0]));
      const others = otherWays(
        rest.filter((other) => !inSight.includes(other)).map((other) => choice(other)),
      );
      const labels = way.fields.map(([label, field]) => element("label", {}, label, field));
      const form = element(
        "form",
        { className: "way", onsubmit: attempt },
        ...labels,
        problem,
        submit,
      );
      if (way.attemptAsOther) {
        const asOther = button(words.phone.asOther, () => {}, "quiet");
        asOther.onclick = (event) => attempt(event, way.attemptAsOther);
        form.append(asOther);
      }
      form.append(...inSight.map((other) => choice(other, "quiet")));
      /**
       * @param {Event} event
       * @param {Way["attempt"]} [run]
       */
      async function attempt(event, run = way.attempt) {
        event.preventDefault();
        if (busy) return;
        busy = true;
        problem.replaceChildren();
        try {
          const authenticated = await run();
          if (way.signsUp) signUp?.done();
          resolve({ ...authenticated, ...names });
        } catch (error) {
          if (way.signsUp && LOGIN_ERRORS.includes(codeOf(error))) signUp?.done();
          if (error instanceof Failure && !isCorrectable(error)) return reject(error);
          problem.append(
            ...(error instanceof Failure ? whyRefused(error) : [words.phone.dismissed]),
          );
          if (way.fields.length === 0) {
            submit.textContent = words.tryAgain;
            // The person may have no passkey on this device, so show the other options.
            others.open = true;
          }
        }
        busy = false;
      }
      frame.show({
        name: "confirm",
        heading: way.heading ?? texts.confirm,
        content: [
          element("p", { className: confirmation ? "hint" : "note" }, texts.warning),
          form,
          others,
        ],
        actions: [button(words.cancel, () => reject(new Failure("not_continued")))],
      });
    }
    show(ways.find((way) => way.signsUp && signUp?.isWanted) ?? ways[0]);
  });
}

/**
 * @param {Frame} frame
 * @param {Confirmation} confirmation
 */
export async function showAction(frame, confirmation) {
  const { actionLines } = await import("../shared/action.js").catch(() => {
    throw new Failure("unavailable");
  });
  frame.showConfirming(actionLines(confirmation));
}

/**
 * @param {Failure} failure
 * @returns {boolean}
 */
function isCorrectable({ code, body }) {
  return CORRECTABLE_ERRORS.includes(code) || body.reason === "upstream_unavailable";
}
