// The admin page. It shows one section at a time, chosen by the URL's fragment.

import { leaveOnceEnded } from "../account/borrowed-session.js";
import { asksPhone, isConfirmable, takeConfirmedMeanwhile } from "../account/confirming.js";
import {
  currentSession,
  leaveFor,
  on,
  signInAddress,
  showProblem,
  start,
} from "../account/page.js";
import { find } from "../shared/dom.js";
import { words } from "../words/admin.js";
import { words as confirmationWords } from "../words/confirmation.js";
import { applications } from "./applications.js";
import { events } from "./events.js";
import { logouts } from "./logouts.js";
import { finishInvitation, invitations, people } from "./people.js";
import { ask, isLocked, say } from "./section.js";

start(async () => {
  const link = /** @type {HTMLAnchorElement} */ (find("#locked a"));
  link.href = `${signInAddress()}&direct`;
  const withPhone = find("#locked button");
  on(withPhone, async () => showSections(await ask({ action: "show" })));
  const service = await ask({ action: "show" }, false).catch((error) => {
    if (!isLocked(error)) throw error;
    // Where a phone can confirm, any login will do.
    if (error.code === "no_session")
      return leaveFor(asksPhone(false) ? signInAddress() : link.href);
    withPhone.hidden = !isConfirmable(error);
    if (withPhone.hidden) showProblem(error);
    else say(words.closed);
  });
  if (service) await showSections(service);
});

/** @param {import("../types/api.js").AdminService} service */
async function showSections(service) {
  // From now on the sign-in link opens another tab, so that what was typed here is not lost.
  find("#locked a").setAttribute("target", "_blank");
  find("#locked button").hidden = true;

  const clients = applications(service);
  const parts = [people(service), invitations(), clients, logouts(), events()];
  const open = async () => {
    const chosen = parts.find((part) => `#${part.name}` === location.hash) ?? parts[0];
    for (const part of parts) {
      part.root.hidden = part !== chosen;
      const tab = find(`nav a[href="#${part.name}"]`);
      tab.setAttribute("aria-current", part === chosen ? "page" : "false");
    }
    find("#result").hidden = true;
    find(".problem").textContent = "";
    say("");
    await chosen.load().catch(showProblem);
  };
  addEventListener("hashchange", open);
  find("nav").hidden = false;
  await open();
  currentSession().then(
    (session) => session?.borrowed && leaveOnceEnded(),
    () => {},
  );
  finishConfirmed(clients.register, parts.find((part) => !part.root.hidden) ?? clients).catch(
    showProblem,
  );
}

/**
 * Makes the change that the phone has confirmed while the browser was at the verification URL.
 * @param {ReturnType<typeof applications>["register"]} register
 * @param {Pick<ReturnType<typeof applications>, "change">} section The section that is shown.
 */
async function finishConfirmed(register, section) {
  const request = await takeConfirmedMeanwhile("admin/act");
  if (!request) return;
  if (request.action === "invite" || request.action === "recover") await finishInvitation(request);
  else if (request.action === "add_client" || request.action === "renew_secret")
    await register(request);
  else await section.change(request, confirmationWords.done);
}
