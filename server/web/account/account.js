// The account page: credentials, the email address, remembered browsers, pairing, sessions,
// applications and recent audit events.

import { Failure } from "../protocol/exchange.js";
import { printable } from "../protocol/values.js";
import { describeLimits } from "../shared/borrowed.js";
import { element, find } from "../shared/dom.js";
import { offerRemoteLogouts } from "../shared/remote-logouts.js";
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
import { words as confirmationWords } from "../words/confirmation.js";
import { leaveOnceEnded, logOutBorrowed } from "./borrowed-session.js";
import { asksPhone, confirmOnPhone, postConfirmed, takeConfirmedMeanwhile } from "./confirming.js";
import { eventRow } from "./events.js";
import { dates } from "./list.js";
import {
  currentSession,
  hasWebAuthn,
  leaveFor,
  makePasskey,
  naming,
  on,
  pathOf,
  post,
  showProblem,
  signInAddress,
  start,
} from "./page.js";

/** @import { Action, Challenge, GrantView, Overview } from "../types/api.js" */

/** @type {Action} */
const SHOW = { action: "show" };

let isBorrowed = false;
/** Whether "End all other sessions" needs the phone in order to end them all. */
let hasStrongerSessions = false;

start(async () => {
  const [{ landing }] = await Promise.all([post("signin"), open()]);
  offerRemoteLogouts(find("#logouts")).catch(() => {});
  // On a host of its own, the server has no site to go back to.
  Object.assign(find("#back"), { href: landing, hidden: landing === location.pathname });
  find("#log-out").hidden = false;
  wireControls();
  if (isBorrowed) leaveOnceEnded();
  finishConfirmed().catch(showProblem);
});

async function finishConfirmed() {
  const request = await takeConfirmedMeanwhile("account");
  if (request) await act(request, confirmationWords.done);
  // A password is not kept in storage, and making a passkey needs a press.
  if (await takeConfirmedMeanwhile("register"))
    find("#done").textContent = confirmationWords.repeat;
}

/** Shows the account. A borrowed computer shows only the name, until the phone confirms more. */
async function open() {
  const [session, overview] = await Promise.all([
    currentSession(),
    post("account", SHOW).catch((error) => {
      if (!(error instanceof Failure)) throw error;
      if (error.code === "no_session") return leaveFor(signInAddress());
      if (error.body.reason !== "borrowed") throw error;
    }),
  ]);
  if (session?.borrowed) {
    isBorrowed = true;
    const textContent = `${words.borrowed.is} ${describeLimits(session.borrowed)}`;
    Object.assign(find("#borrowed"), { textContent, hidden: false });
    find("#name").textContent = printable(session.account.name);
  }
  if (overview) return show(overview, "");
  find("main").classList.add("closed");
  find("#closed").hidden = false;
}

async function logOut() {
  if (isBorrowed) return logOutBorrowed();
  await post("logout");
  location.replace(signInAddress());
}

async function endOtherSessions() {
  /** @type {Action} */
  const request = { action: "end_other_sessions" };
  // Someone whose phone is gone cancels the confirmation, and still ends what this session may end.
  if (hasStrongerSessions && !isBorrowed) await confirmOnPhone("account", request);
  await act(request, words.sessions.othersEnded);
}

function wireControls() {
  const { ways, pairing, address, known } = words;
  /** @param {boolean} required */
  const requirePairing = (required) =>
    act({ action: "require_pairing", required }, required ? pairing.required : pairing.optional);
  /** @param {boolean} counted */
  const trustSameNetwork = (counted) => act({ action: "count_near", counted }, known.saved);
  /** @param {string} selector */
  const form = (selector) => /** @type {HTMLFormElement} */ (find(`${selector} form`));

  on(find("#log-out"), logOut);
  on(find("#closed button"), () => act(SHOW, ""));
  on(find("#end-others"), endOtherSessions);
  on(find("#another"), async () => logInAnotherDevice(false));
  on(find("#add-browser"), async () => confirm(known.addWarning) && logInAnotherDevice(true));
  on(find("#only-mine"), takeKnownBrowsersOnly);
  on(find("#any-browser"), () => act({ action: "known_browsers_only", only: false }, known.saved));
  on(find("#ignore-near"), () => trustSameNetwork(false));
  on(find("#count-near"), () => trustSameNetwork(true));
  on(find("#require"), () => requirePairing(true));
  on(find("#relax"), () => requirePairing(false));
  on(form("#password"), async ({ password }) => {
    await postConfirmed("register", { method: "password", password, log_in: true });
    form("#password").reset();
    await act(SHOW, ways.passwordSaved);
  });
  on(form("#mail"), async ({ email }) => {
    await act({ action: "set_email", email }, address.sent);
    form("#mail").reset();
    find("#mail details").removeAttribute("open");
  });
  on(find("#add"), async () => {
    await makePasskey(
      /** @type {Challenge} */ (await postConfirmed("register", { step: "start" })),
    );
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
  const { browsers } = await postConfirmed("account", SHOW);
  const names = browsers.filter(({ enrolled }) => enrolled).map(({ label }) => browserName(label));
  if (confirm(fill(onlyQuestion, { browsers: names.join(", ") || noneCount })))
    await act({ action: "known_browsers_only", only: true }, saved);
}

/** @type {import("./account-rows.js").Act} */
async function act(request, done) {
  try {
    show(await postConfirmed("account", request), done);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.code === "no_session") return leaveFor(signInAddress());
    if (error.code === "login_required") find("#locked").hidden = false;
    throw error;
  }
}

/**
 * Returns the overview as it is once the phone confirms, so that the page offers those changes too.
 * @param {Overview} overview
 * @returns {Overview}
 */
function withConfirmation(overview) {
  const { with_confirmation, upstream } = overview;
  if (!with_confirmation || !asksPhone(isBorrowed))
    return { ...overview, with_confirmation: undefined };
  return {
    ...overview,
    ...with_confirmation,
    may_confirm: true,
    credentials: overview.credentials.map((row) => ({ ...row, may_change: !upstream })),
    sessions: overview.sessions.map((row) => ({ ...row, may_end: true })),
    grants: overview.grants.map((row) => ({ ...row, may_end: true })),
  };
}

/**
 * @param {Overview} alone What the session may do without a confirmation.
 * @param {string} done
 */
function show(alone, done) {
  const overview = withConfirmation(alone);
  hasStrongerSessions = !!overview.with_confirmation && alone.sessions.some((row) => !row.may_end);
  find("main").classList.remove("closed");
  find("#closed").hidden = true;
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
  const lockedAlone = upstream ? words.ways.lockedBelow : words.ways.locked;
  const locked = overview.with_confirmation ? words.ways.confirmedOnPhone : lockedAlone;
  find("#locked").replaceChildren(...weave(locked, { link }));
  find("#locked").hidden =
    !overview.with_confirmation && (upstream ? may_change_pairing : may_change);
  find("#probation").hidden = !may_change || !probation_until;
  find("#probation").textContent = fill(words.ways.probation, {
    date: dates.format(probation_until ?? 0),
  });
  const password = credentials.find((credential) => credential.method === "password");
  find("#password").hidden =
    !may_change || password?.may_change === false || !methods.includes("password");
  find("[name=username]").setAttribute("value", account.name);
  find("#add").hidden = !hasWebAuthn || !methods.includes("passkey") || !(may_change || may_enrol);
  find("#credentials").hidden = !!upstream;
  find("#credentials").replaceChildren(
    ...credentials.map((credential) => credentialRow(credential, overview, act)),
  );
}

/** @param {Overview} overview */
function showEmail(overview) {
  find("#mail").hidden = !(overview.mail || overview.email_unconfirmed) || !!overview.upstream;
  find("#mail > .hint").hidden = !overview.mail;
  find("#mail ul").replaceChildren(...addressRows(overview, act));
  find("#mail details").hidden = !overview.mail || !overview.may_change_email;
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
  const mayTighten = may_change_pairing || !!overview.with_confirmation;
  const nearMatters = service_counts_near && !isOnly;
  find("#on-phone").hidden = !overview.with_confirmation;
  find("#ignore-near").hidden = !mayTighten || !nearMatters || !counts_near;
  find("#count-near").hidden = !may_change_pairing || !nearMatters || counts_near;
  find("#only-mine").hidden = !mayTighten || isOnly;
  find("#any-browser").hidden =
    !may_change_pairing || service_known_browsers_only || !known_browsers_only;
  find("#add-browser").hidden =
    isBorrowed || overview.pairing_required || overview.service_requires_pairing;
}

/** @param {Overview} overview */
function showPairing(overview) {
  const { apps, pairing_required, service_requires_pairing, may_change_pairing } = overview;
  const { known_browsers_only, service_known_browsers_only } = overview;
  const mayTighten = may_change_pairing || !!overview.with_confirmation;
  const rows = apps.map((app) => appRow(app, mayTighten, act));
  find("#apps").replaceChildren(...rows);
  const required = pairing_required || service_requires_pairing;
  // With known browsers only, "Add a browser" takes this button's place.
  find("#another").hidden =
    isBorrowed || required || known_browsers_only || service_known_browsers_only;
  find("#pairing").textContent = required ? words.pairing.only : words.pairing.why;
  find("#require").hidden = !mayTighten || required || apps.length === 0;
  find("#relax").hidden = !may_change_pairing || service_requires_pairing || !pairing_required;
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
  find("#grants ul").replaceChildren(...grants.map((grant) => grantRow(grant, sessions, act)));
}
