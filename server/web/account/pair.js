// The pairing settings of the phone page. No pairing code is read from this page's URL, so no link can
// pair a browser (docs/protocol.md, "Pairing").

import { loadPairings, savePairings } from "../phone/pairings.js";
import { pairingId, readPairing } from "../protocol/pairing.js";
import { printable } from "../protocol/values.js";
import { find, setText } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
import { getCredential } from "../shared/webauthn.js";
import { words } from "../words/account.js";
import { hasCamera, scan } from "./camera.js";
import { control, dates, item } from "./list.js";
import { Problem, hasWebAuthn, on, post, showProblem, start } from "./page.js";
import { logInAtProvider, takeReturn } from "./upstream.js";

/** @import { RequestTo } from "../types/api.js" */

/** How long a borrowed computer is allowed, in milliseconds. */
const BORROWING_PERIOD = 600_000;

const messages = words.pair;
const field = /** @type {HTMLInputElement} */ (find("[name=code]"));
/** @type {AbortController | undefined} */
let scanning;
/** The button that pairs, or the first of two. */
let pairButton = find("#pair");

start(async () => {
  checkStorage();
  const fromProvider = takeReturn();
  const { methods, upstream } = await post("signin");
  if (upstream) {
    pairButton = find("#pair-upstream");
    pairButton.textContent = fill(messages.upstream, { name: printable(upstream) });
    pairButton.hidden = false;
    on(pairButton, pairAtProvider);
    find("#pair").hidden = !methods.includes("passkey");
  }
  on(find("form"), find("#pair").hidden ? pairAtProvider : pairWithPasskey);
  on(find("#borrow"), borrow);
  find("#scan").onclick = () => (scanning ? scanning.abort() : takeFromCamera());
  field.oninput = showNextStep;
  await show("");
  if (fromProvider) {
    field.value = fromProvider.kept ?? "";
    await pair(async () => fromProvider.finish).catch(showProblem);
  }
});

/**
 * Throws if local storage is blocked. Otherwise the account could come to require a pairing that
 * this phone cannot store.
 */
function checkStorage() {
  try {
    savePairings(localStorage, loadPairings(localStorage));
  } catch {
    throw new Problem(messages.noStorage);
  }
}

/**
 * @param {string} code
 * @returns {string | undefined} Why this page must refuse the pairing code, or undefined if it is
 *   acceptable.
 */
function refusalReason(code) {
  const pairing = readPairing(code);
  if (!pairing) return messages.notACode;
  return pairing.site === location.origin
    ? undefined
    : fill(messages.otherSite, { host: location.host });
}

async function takeFromCamera() {
  const controller = (scanning = new AbortController());
  find(".problem").textContent = find("#done").textContent = "";
  showNextStep();
  /** @param {string} code */
  function onDecoded(code) {
    setText(find(".problem"), refusalReason(code) ?? "");
    if (refusalReason(code)) return;
    field.value = code;
    find("#done").textContent = messages.scanned;
    pairButton.focus();
    controller.abort();
  }
  await scan(/** @type {HTMLVideoElement} */ (find("video")), controller, onDecoded).catch(() => {
    if (!controller.signal.aborted) showProblem(new Problem(messages.noCamera));
  });
  controller.abort();
  scanning = undefined;
  showNextStep();
}

async function pairWithPasskey() {
  await pair(async () => {
    if (!hasWebAuthn) throw new Problem(messages.noPasskeys);
    const { state, options } = await post("signin", { method: "passkey", step: "start" });
    const credential = await getCredential(navigator.credentials, options);
    return { method: "passkey", step: "finish", state, credential };
  });
}

/** The pairing ends when the provider has sent the browser back to this page. */
async function pairAtProvider() {
  await pair(() => logInAtProvider({ again: true, pairing: true }, field.value));
}

/** @param {() => Promise<RequestTo<"signin">>} authenticate Returns a method's last request. */
async function pair(authenticate) {
  scanning?.abort();
  const pairing = readPairing(field.value);
  const refusal = refusalReason(field.value);
  if (!pairing || refusal) throw new Problem(refusal);
  const finish = await authenticate();
  const { pairing_token } = await post("signin", { ...finish, enrol_app: { require: true } });
  const { pairings } = loadPairings(localStorage);
  savePairings(localStorage, {
    pairings: [...pairings, { ...pairing, token: pairing_token, madeAt: Date.now() }],
  });
  field.value = "";
  await show(messages.done);
  // This is not awaited, because the browser may ask the person for permission.
  storage()
    ?.persist?.()
    .then(warnUnlessPersistent, () => {});
}

async function borrow() {
  const borrowingUntil = Date.now() + BORROWING_PERIOD;
  savePairings(localStorage, { ...loadPairings(localStorage), borrowingUntil });
  await show(messages.borrowing);
}

/** @param {string} done */
async function show(done) {
  const { pairings } = loadPairings(localStorage);
  const rows = pairings.map(async (pairing) => {
    const id = await pairingId(pairing);
    const row = item(
      fill(messages.browser, { id }),
      fill(messages.since, { date: dates.format(pairing.madeAt) }),
    );
    const remove = async () => {
      savePairings(localStorage, { pairings: pairings.filter((other) => other !== pairing) });
      await show(messages.removed);
    };
    row.append(control(words.remove, id, remove));
    return row;
  });
  find("ul").replaceChildren(...(await Promise.all(rows)));
  find("#paired").hidden = pairings.length === 0;
  find("#done").textContent = done;
  showNextStep();
  warnUnlessPersistent(
    await storage()
      ?.persisted?.()
      .catch(() => false),
  );
}

function showNextStep() {
  const byCamera = hasCamera && field.value === "";
  Object.assign(find("#scan"), {
    hidden: !hasCamera,
    textContent: scanning ? messages.stopCamera : messages.scan,
    className: byCamera && !scanning ? "primary" : "",
  });
  pairButton.className = byCamera ? "" : "primary";
}

/**
 * @param {boolean | undefined} isPersistent Whether the browser has made this site's storage persistent.
 */
function warnUnlessPersistent(isPersistent) {
  find("#forgetful").hidden = isPersistent === true;
}

/** @returns {Partial<StorageManager> | undefined} */
function storage() {
  // eslint-disable-next-line floor/scripts -- callers handle undefined
  return navigator.storage;
}
