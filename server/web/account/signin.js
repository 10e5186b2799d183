// The sign-in page. It shows the login option that suits this device, and collapses the rest under
// "Other ways".

import { printable } from "../protocol/values.js";
import { button, element, find, keepsCookies } from "../shared/dom.js";
import { describeLimits } from "../shared/borrowed.js";
import { offerRemoteLogouts } from "../shared/remote-logouts.js";
import { weave } from "../shared/sentences.js";
import { needsNewLogin, upstreamLabel } from "../shared/upstream.js";
import { otherWays } from "../shared/ways.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import {
  currentAccount,
  currentSession,
  leaveFor,
  mailsLink,
  memory,
  naming,
  on,
  pathOf,
  post,
  returnAddress,
  showProblem,
  start,
} from "./page.js";
import { withAnotherDevice } from "./signin-code.js";
import { firstPageNote } from "../dialog/first-page.js";
import { ownPath } from "../dialog/same-tab.js";
import { Passkeys } from "./signin-passkeys.js";
import { waysFor } from "./signin-ways.js";
import { logInAtProvider, takeReturn } from "./upstream.js";

/** @import { Way } from "./signin-ways.js" */
/** @import { Holder, SignInOffer } from "../types/api.js" */

const fromProvider = takeReturn();
if (fromProvider) {
  // A provider that mails a link finishes its login in another tab, which has only the return path.
  const inOtherTab = `?${new URLSearchParams({ return: memory.get("return") ?? "" })}`;
  history.replaceState(null, "", location.pathname + (fromProvider.kept ?? inOtherTab));
}
const query = new URLSearchParams(location.search);
/** The `acr` values that the application accepts, if it does not accept all. */
const accepted = query.get("acr")?.split(" ");
const requiresSameDevice = query.has("direct") || accepted?.join() === "same_device";
/** Aborted when another login option replaces the visible option. */
let shown = new AbortController();

addEventListener("pagehide", () => shown.abort());
start(async () => {
  const code = mistypedVerificationCode();
  if (code) return leaveFor(pathOf(`go/${code}`));
  const offer = post("signin", { application: query.get("application") });
  const session = currentSession().catch(() => undefined);
  await setUpPage(await offer, await session);
  offerRemoteLogouts(find("#logouts")).catch(() => {});
});

/**
 * A verification URL that is typed without its `go/` is a path of the service, and so leads to this page.
 * @returns {string | undefined} The verification code, if this browser has a login that waits for one.
 */
function mistypedVerificationCode() {
  const [, code] = /^\/(?:go)?([\dA-Z]{4}-[\dA-Z]{4})$/i.exec(query.get("return") ?? "") ?? [];
  // A page of the service's own may look like a verification code, as /user-list does.
  const note = firstPageNote();
  return note && note.from !== ownPath() && /\d|^[A-Z-]+$/.test(code ?? "") ? code : undefined;
}

/**
 * @param {SignInOffer} offer
 * @param {Holder} [session] Who is logged in already.
 */
async function setUpPage(offer, session) {
  const returnPath = returnAddress();
  // A redirect to this page keeps the original URL's fragment. Pass the fragment on, but never in a
  // query string, because it must not reach a server.
  const fragment = returnPath && !returnPath.includes("#") ? location.hash : "";
  const target = returnPath ?? offer.landing;
  const destination = target + fragment;
  const offerPage = `${pathOf("offer")}?${new URLSearchParams({ return: target })}${fragment}`;
  // An emailed enrolment link opens in another tab, which should use the same return path.
  memory.set("return", returnPath);

  const refusal =
    fromProvider &&
    (await post("signin", fromProvider.finish).then(
      () => leaveFor(destination),
      (/** @type {unknown} */ error) => error,
    ));
  if (refusal) showProblem(refusal);
  const again = requiresSameDevice || query.has("again") || needsNewLogin(refusal);
  const toProvider = () => logInAtProvider({ again }, location.search + location.hash);
  find("#upstream button").textContent = upstreamLabel(offer.upstream);
  on(find("#upstream"), toProvider);

  if (offer.application && returnPath && !query.has("again")) followOtherTabs(destination);
  if (!keepsCookies()) find(".problem").textContent = words.signIn.noCookies;

  const { logIn, signUp } = waysFor(offer, requiresSameDevice);
  const passkeys = new Passkeys(destination, offerPage);
  const showQrCode = withAnotherDevice({
    ...offer.paths,
    name: offer.application ?? [...offer.name].slice(0, 64).join(""),
    acr: accepted,
    application: offer.sealed_request,
    finish: { mode: "navigate", success: offerPage },
  });
  wireForms(passkeys, destination);
  find("#through").hidden = !offer.application;
  find("#through").replaceChildren(...naming(words.signIn.through, offer.name));
  find("#why").hidden = !query.has("direct");
  if (accepted) showAccepted(accepted);
  find("#unlisted").hidden = !query.has("unlisted");

  /**
   * @param {Way[]} ways
   * @param {Way} [way]
   */
  function show(ways, way = ways[0] ?? { id: "no-way", label: "" }) {
    const signingUp = ways === signUp;
    const panel = find(`#${way.id}`);
    showTitle(offer, signingUp);
    find("#sign-up-how").hidden = !signingUp;

    shown.abort();
    shown = new AbortController();
    panel.hidden = false;
    shown.signal.addEventListener("abort", () => (panel.hidden = true));
    if (way.id === "phone") showQrCode(way.label, shown.signal, signingUp);

    const rest = ways
      .filter((other) => other !== way)
      .map((other) => choice(other.label, ways, other));
    // A new person does not know to look under "Other ways".
    const opposite = signingUp
      ? choice(words.signIn.haveAccount, logIn)
      : choice(loginWords.phone.signUp, signUp);
    Object.assign(opposite, { className: "opposite", hidden: signUp.length === 0 });
    find("#others").replaceChildren(otherWays(rest), opposite);
  }

  /**
   * @param {string} label
   * @param {Way[]} ways
   * @param {Way} [way]
   * @returns {HTMLElement}
   */
  function choice(label, ways, way) {
    const control = button(label, () => {});
    on(control, async () => {
      // These options need no panel, because the browser's prompt or the provider opens at once.
      if (way?.id === "upstream") return toProvider();
      if (way?.id === "passkey") return passkeys.own();
      if (way?.id === "hybrid") return passkeys.nearby();
      show(ways, way);
      const first = document.querySelector("main > .stack:not([hidden]) input") ?? find("h1");
      if (first instanceof HTMLElement) first.focus();
    });
    return control;
  }

  find("h1").tabIndex = -1;
  function showWaysIn() {
    if (offer.methods.includes("passkey") && offer.methods.includes("password"))
      passkeys.autofill();
    show(logIn, refusal ? logIn.find(({ id }) => id === "upstream") : undefined);
  }
  showTitle(offer, false);
  // A borrowed session is good for the application that the phone has named, and for no other.
  const isForAnother = !!session?.borrowed && session.borrowed.application !== offer.application;
  find("#ask-again").hidden = !isForAnother || requiresSameDevice;
  if (session && !again && !refusal && !isForAnother)
    showLoggedIn(session, destination, showWaysIn);
  else showWaysIn();
}

/**
 * @param {SignInOffer} offer
 * @param {boolean} signingUp
 */
function showTitle(offer, signingUp) {
  const name = element("bdi", {}, printable((!signingUp && offer.application) || offer.name));
  const title = signingUp ? words.signIn.signUpFor : words.signIn.logInTo;
  find("h1").replaceChildren(...weave(title, { name }));
}

/**
 * @param {Holder} session
 * @param {string} destination
 * @param {() => void} showWaysIn
 */
function showLoggedIn({ account, borrowed }, destination, showWaysIn) {
  find("#logged-in").hidden = false;
  find("#logged-in p").replaceChildren(...naming(words.loggedInAs, account.name));
  if (borrowed)
    find("#logged-in p").after(element("p", { className: "note" }, describeLimits(borrowed)));
  on(find("#go-on"), () => leaveFor(destination));
  on(find("#other-account"), async () => {
    find("#logged-in").hidden = true;
    showWaysIn();
    find("h1").focus();
  });
}

/**
 * Says which logins the application accepts. Only the catalogue's own words are shown, because
 * anybody can write the query.
 * @param {string[]} values
 */
function showAccepted(values) {
  const { accepts, unmet, acr } = words.signIn;
  const ways = Object.entries(acr).filter(([value]) => values.includes(value));
  find("#accepted").hidden = false;
  find("#accepted p").textContent = query.has("unmet") ? `${unmet} ${accepts}` : accepts;
  find("#accepted ul").replaceChildren(...ways.map(([, way]) => element("li", {}, way)));
}

/**
 * Redirects to `destination` once another tab has logged in. A browser that restores its tabs opens
 * several applications at once, and one login should serve them all.
 * @param {string} destination
 */
function followOtherTabs(destination) {
  const redirectIfLoggedIn = async () => {
    if (!document.hidden && (await currentAccount().catch(() => {}))) location.replace(destination);
  };
  document.addEventListener("visibilitychange", redirectIfLoggedIn);
  redirectIfLoggedIn();
}

/**
 * @param {Passkeys} passkeys
 * @param {string} destination
 */
function wireForms(passkeys, destination) {
  on(find("#passkey"), () =>
    passkeys.own().catch((error) => {
      // The person may have no passkey on this device, so show the other options.
      find("#others details").toggleAttribute("open", true);
      throw error;
    }),
  );
  on(find("#sign-up-here"), ({ name }) => passkeys.signUp(name));
  for (const [form, route] of /** @type {const} */ ([
    ["#password", "signin"],
    ["#sign-up-with-password", "register"],
  ])) {
    on(find(form), async (fields) => {
      await post(route, { method: "password", ...fields, log_in: true });
      location.replace(destination);
    });
  }
  mailsLink(find("#by-mail"));
  mailsLink(find("#sign-up-by-mail"));
}
