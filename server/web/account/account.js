// The account page: credentials, the email address, remembered browsers, pairing, sessions,
// applications and recent audit events.

import { Failure } from "../protocol/exchange.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { browserName, fill, weave } from "../shared/sentences.js";
import { words } from "../words/account.js";
import {
  addressRows,
  appRow,
  browserRow,
  credentialRow,
  grantRow,
  sessionRow,
} from "./account-rows.js";
import { requestEnrolment } from "../shared/enrolment-request.js";
import { eventRow } from "./events.js";
import { dates } from "./list.js";
import {
  hasWebAuthn,
  leaveFor,
  makePasskey,
  naming,
  on,
  pathOf,
  post,
  signInAddress,
  start,
} from "./page.js";

/** @import { Action, GrantView, Overview } from "../types/api.js" */

/** @type {Action} */
const SHOW = { action: "show" };

start(async () => {
  const [{ landing }] = await Promise.all([post("signin"), act(SHOW, "")]);
  Object.assign(find("#back"), { href: landing, hidden: false });
  find("#log-out").hidden = false;
  wireControls();
});

function wireControls() {
  const { ways, pairing, sessions, address, known } = words;
  /** @param {boolean} required */
  const requirePairing = (required) =>
    act({ action: "require_pairing", required }, required ? pairing.required : pairing.optional);
  /** @param {boolean} counted */
  const trustSameNetwork = (counted) => act({ action: "count_near", counted }, known.saved);
  /** @param {string} selector */
  const form = (selector) => /** @type {HTMLFormElement} */ (find(`${selector} form`));

  on(find("#log-out"), () => post("logout").then(() => location.replace(signInAddress())));
  on(find("#end-others"), () => act({ action: "end_other_sessions" }, sessions.othersEnded));
  on(find("#another"), async () => logInAnotherDevice(false));
  on(find("#add-browser"), async () => confirm(known.addWarning) && logInAnotherDevice(true));
  on(find("#only-mine"), takeKnownBrowsersOnly);
  on(find("#any-browser"), () => act({ action: "known_browsers_only", only: false }, known.saved));
  on(find("#ignore-near"), () => trustSameNetwork(false));
  on(find("#count-near"), () => trustSameNetwork(true));
  on(find("#require"), () => requirePairing(true));
  on(find("#relax"), () => requirePairing(false));
  on(form("#password"), async ({ password }) => {
    await post("register", { method: "password", password, log_in: true });
    form("#password").reset();
    await act(SHOW, ways.passwordSaved);
  });
  on(form("#mail"), async ({ email }) => {
    await act({ action: "set_email", email }, address.sent);
    form("#mail").reset();
    find("#mail details").removeAttribute("open");
  });
  on(find("#add"), async () => {
    await makePasskey(await post("register", { step: "start" }));
    await act(SHOW, ways.added);
  });
}

/** @param {boolean} enrolsBrowser */
function logInAnotherDevice(enrolsBrowser) {
  requestEnrolment(enrolsBrowser);
  location.assign(pathOf("another-device"));
}

/** Says which browsers would count, and turns the setting on if the person agrees. */
async function takeKnownBrowsersOnly() {
  const { onlyQuestion, noneCount, saved } = words.known;
  const { browsers } = await post("account", SHOW);
  const names = browsers.filter(({ enrolled }) => enrolled).map(({ label }) => browserName(label));
  if (confirm(fill(onlyQuestion, { browsers: names.join(", ") || noneCount })))
    await act({ action: "known_browsers_only", only: true }, saved);
}

/** @type {import("./account-rows.js").Act} */
async function act(request, done) {
  try {
    show(await post("account", request), done);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.code === "no_session") return leaveFor(signInAddress());
    if (error.code === "login_required") find("#locked").hidden = false;
    throw error;
  }
}

/**
 * @param {Overview} overview
 * @param {string} done
 */
function show(overview, done) {
  const { account, sessions, events } = overview;
  // Removing a credential may also have revoked this session.
  if (!sessions.some((session) => session.current) && done)
    return location.replace(signInAddress());
  find("#name").textContent = printable(account.name);
  find("#done").textContent = done;
  find("#admin").hidden = !overview.admin;
  showCredentials(overview);
  showEmail(overview);
  showRelayProtection(overview);
  showPairing(overview);
  showSessions(overview);
  find("#events").replaceChildren(...events.map(eventRow));
  if (done) find("#done").scrollIntoView({ block: "nearest" });
}

/** @param {Overview} overview */
function showCredentials(overview) {
  const { account, may_change, may_enrol, credentials, methods, probation_until } = overview;
  find("#ways").hidden = !overview.kept_here;
  const { upstream, may_change_pairing } = overview;
  find("#upstream").hidden = !upstream;
  find("#upstream").replaceChildren(...naming(words.ways.upstream, upstream));
  const link = element("a", { href: `${signInAddress()}&direct` }, words.ways.logInHere);
  const locked = upstream ? words.ways.lockedBelow : words.ways.locked;
  find("#locked").replaceChildren(...weave(locked, { link }));
  find("#locked").hidden = upstream ? may_change_pairing : may_change;
  find("#probation").hidden = !may_change || !probation_until;
  find("#probation").textContent = fill(words.ways.probation, {
    date: dates.format(probation_until ?? 0),
  });
  const password = credentials.find((credential) => credential.method === "password");
  find("#password").hidden = !(password?.may_change ?? may_change) || !methods.includes("password");
  find("[name=username]").setAttribute("value", account.name);
  find("#add").hidden = !hasWebAuthn || !methods.includes("passkey") || !(may_change || may_enrol);
  find("#credentials").hidden = !!upstream;
  find("#credentials").replaceChildren(
    ...credentials.map((credential) => credentialRow(credential, overview, act)),
  );
}

/** @param {Overview} overview */
function showEmail(overview) {
  find("#mail").hidden = !overview.mail || !!overview.upstream;
  find("#mail ul").replaceChildren(...addressRows(overview, act));
  find("#mail details").hidden = !overview.may_change_email;
  find("#mail summary").textContent = overview.email ? words.address.change : words.address.add;
}

/** @param {Overview} overview */
function showRelayProtection(overview) {
  const { browsers, counts_near, service_counts_near, may_change_pairing } = overview;
  const { known_browsers_only, service_known_browsers_only } = overview;
  const messages = words.known;
  const isOnly = known_browsers_only || service_known_browsers_only;
  find("#guard").hidden = !overview.guard;
  find("#known-why").textContent = isOnly ? messages.onlyWhy : messages.why;
  find("#guard ul").replaceChildren(...browsers.map((browser) => browserRow(browser, isOnly, act)));
  find("#near").hidden = isOnly;
  find("#near").textContent =
    counts_near && service_counts_near ? messages.nearCounts : messages.nearIgnored;
  const mayChangeNear = may_change_pairing && service_counts_near && !isOnly;
  find("#ignore-near").hidden = !mayChangeNear || !counts_near;
  find("#count-near").hidden = !mayChangeNear || counts_near;
  const mayChangeOnly = may_change_pairing && !service_known_browsers_only;
  find("#only-mine").hidden = !mayChangeOnly || known_browsers_only;
  find("#any-browser").hidden = !mayChangeOnly || !known_browsers_only;
  find("#add-browser").hidden = overview.pairing_required || overview.service_requires_pairing;
}

/** @param {Overview} overview */
function showPairing(overview) {
  const { apps, pairing_required, service_requires_pairing, may_change_pairing } = overview;
  const { known_browsers_only, service_known_browsers_only } = overview;
  const rows = apps.map((app) => appRow(app, may_change_pairing, act));
  find("#apps").replaceChildren(...rows);
  const required = pairing_required || service_requires_pairing;
  // With known browsers only, "Add a browser" takes this button's place.
  find("#another").hidden = required || known_browsers_only || service_known_browsers_only;
  find("#pairing").textContent = required ? words.pairing.only : words.pairing.why;
  const changeable = may_change_pairing && !service_requires_pairing;
  find("#require").hidden = !changeable || pairing_required || apps.length === 0;
  find("#relax").hidden = !changeable || !pairing_required;
}

/** @param {Overview} overview */
function showSessions({ open_links, ...overview }) {
  const sessions = overview.sessions;
  /** @type {(GrantView & {current?: undefined})[]} */
  const grants = overview.grants;
  find("#links").hidden = !open_links;
  find("#end-others").hidden =
    !open_links && ![...sessions, ...grants].some((access) => access.may_end && !access.current);
  find("#stronger").hidden = sessions.every((session) => session.may_end);
  find("#sessions").replaceChildren(...sessions.map((session) => sessionRow(session, act)));
  find("#grants").hidden = grants.length === 0;
  find("#grants ul").replaceChildren(...grants.map((grant) => grantRow(grant, act)));
}
