// `<cross-login>`, which puts a cross-device login into a service's own login page, and
// `<cross-logout>`, with which a phone ends such a login.

/* global Crosslogin */

import { Dialog } from "../dialog/dialog.js";
import { runInline } from "../dialog/inline.js";
import { listen } from "../protocol/signals.js";
import { parseUrl } from "../protocol/values.js";
import { isPhone } from "../shared/device.js";
import { button, element, keepsCookies } from "../shared/dom.js";
import { requestEnrolment } from "../shared/enrolment-request.js";
import { offerRemoteLogouts } from "../shared/remote-logouts.js";
import { isScanning } from "../shared/scanning.js";
import { language, words } from "../words/login.js";

/**
 * @typedef {object} Site The server's settings.
 * @property {string} origin
 * @property {string} name
 * @property {{login: string, claim: string, approve: string, finalize: string}} paths
 * @property {string | null} returnCookie Behind an adapter, the cookie that holds the return path.
 */

/** The query parameters in which frameworks give a login page its return path. */
const RETURN_PARAMETERS = ["next", "callbackUrl", "returnTo"];
/** In seconds. It covers the approval, and a verification URL before that. */
const RETURN_COOKIE_LIFETIME = 900;
/** A browser drops a longer cookie, and would keep an earlier login's return path. */
const LONGEST_RETURN_COOKIE = 3800;

/** @param {Site} site */
export function define(site) {
  if (customElements.get("cross-login")) return;
  // A service's own account page has a link with which the person enrols a browser.
  addEventListener(
    "click",
    ({ target }) => {
      const link = `a[href$="${site.paths.login}#add-browser"]`;
      if (target instanceof Element && target.closest(link)) requestEnrolment(true);
    },
    { capture: true },
  );

  class CrossLogin extends HTMLElement {
    #box = element("div", { className: "boxed", lang: language });
    #shown = new AbortController();

    constructor() {
      super();
      attachStyled(this, this.#box, document.createElement("cross-logout"));
    }

    connectedCallback() {
      const shown = (this.#shown = new AbortController());
      listen(window, "pagehide", () => this.#pauseUntilShown(), shown.signal);
      showLogin(this.#box, site, () => returnPath(this), shown.signal);
    }

    disconnectedCallback() {
      this.#shown.abort();
    }

    /** Cancels the login, and starts another if the page returns from the back/forward cache. */
    #pauseUntilShown() {
      this.#shown.abort();
      addEventListener("pageshow", () => this.isConnected && this.connectedCallback(), {
        once: true,
      });
    }
  }
  customElements.define("cross-logout", CrossLogout);
  customElements.define("cross-login", CrossLogin);
}

/** Lists the computers that this phone has let in and can log out. Anywhere else, it is empty. */
class CrossLogout extends HTMLElement {
  #box = element("div", { className: "boxed content logouts", lang: language, hidden: true });

  connectedCallback() {
    offerRemoteLogouts(this.#box).then(
      (isAnyLoggedIn) => isAnyLoggedIn && !this.shadowRoot && attachStyled(this, this.#box),
      () => {},
    );
  }
}

/**
 * The shadow root only separates the page's styles from ours. It is not a security boundary.
 * @param {HTMLElement} host
 * @param {HTMLElement[]} content
 */
function attachStyled(host, ...content) {
  const styles = ["../shared/style.css", "element.css"].map((path) =>
    element("link", { rel: "stylesheet", href: new URL(path, import.meta.url).href }),
  );
  host.attachShadow({ mode: "open" }).append(...styles, ...content);
}

/**
 * @param {HTMLElement} box
 * @param {Site} site
 * @param {() => string | undefined} target Returns the return path.
 * @param {AbortSignal} until
 */
function showLogin(box, { origin, name, paths, returnCookie }, target, until) {
  /** @param {(Node | string)[]} content */
  const say = (...content) => box.replaceChildren(element("p", {}, ...content));
  if (location.origin !== origin) {
    const href = origin + location.pathname + location.search;
    return say(`${words.element.elsewhere} `, element("a", { href }, origin));
  }
  if (isScanning()) return say(words.element.scanning);
  if (!keepsCookies()) return say(words.element.noCookies);

  // Behind an adapter, the server's `redirect` leads to the redeem view. A cookie brings the return
  // path there, also from the tab of a verification URL.
  const noteTarget = () => returnCookie && setReturnCookie(returnCookie, target());
  const options = () => ({
    ...paths,
    name: [...name].slice(0, 64).join(""),
    finish: {
      mode: /** @type {const} */ ("navigate"),
      success: returnCookie ? undefined : target(),
    },
  });

  class ScannedDialog extends Dialog {
    /**
     * Of several open login pages, only the page that was scanned sets the return path.
     * @override
     * @type {Dialog["showDigits"]}
     */
    showDigits(digits, accountHint) {
      noteTarget();
      super.showDigits(digits, accountHint);
    }

    /**
     * @override
     * @type {Dialog["expectVerification"]}
     */
    expectVerification(sessionId) {
      noteTarget();
      super.expectVerification(sessionId);
    }
  }
  const showHere = () => runInline(box, options(), until, ScannedDialog);
  function openBrowsersDialog() {
    noteTarget();
    // The dialog itself has told the person why a login failed.
    Crosslogin.get({ crossDevice: options(), signal: until }).catch(() => {});
  }

  if (Crosslogin.inBrowser) say(button(words.dialog.title, openBrowsersDialog, "primary"));
  // A phone is usually the device that scans.
  else if (isPhone) say(button(words.dialog.title, showHere));
  else showHere();
}

/**
 * @param {HTMLElement} host
 * @returns {string | undefined} The `next` attribute, or else the return path in the page's URL,
 *   if it is on this origin.
 */
function returnPath(host) {
  const query = new URLSearchParams(location.search);
  const given = [host.getAttribute("next"), ...RETURN_PARAMETERS.map((key) => query.get(key))];
  const text = given.find(Boolean) ?? "";
  const url = parseUrl(text.startsWith("/") ? location.origin + text : text);
  if (url?.origin !== location.origin || url.pathname.startsWith("//")) return undefined;
  return url.pathname + url.search + (url.hash || location.hash);
}

/**
 * @param {string} name
 * @param {string} [path]
 */
function setReturnCookie(name, path = "") {
  const encoded = encodeURIComponent(path);
  const value = encoded.length > LONGEST_RETURN_COOKIE ? "" : encoded;
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${name}=${value}; Path=/; SameSite=Lax; Max-Age=${RETURN_COOKIE_LIFETIME}${secure}`;
}
