// The pairing settings of the phone page. Nothing is read from this page's URL, so no link can pair
// a browser (docs/protocol.md, "Pairing").

import { loadPairings, savePairings } from "../phone/pairings.js";
import { pairingId, readPairing } from "../protocol/pairing.js";
import { find, setText } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
import { getCredential } from "../shared/webauthn.js";
import { words } from "../words/account.js";
import { hasCamera, scan } from "./camera.js";
import { control, dates, item } from "./list.js";
import { Problem, hasWebAuthn, on, post, showProblem, start } from "./page.js";

/** @import { RequestTo } from "../types/api.js" */

/** How long a borrowed computer is allowed, in milliseconds. */
const BORROWING_PERIOD = 600_000;

const messages = words.pair;
const field = /** @type {HTMLInputElement} */ (find("[name=code]"));
/** @type {AbortController | undefined} */
let scanning;

start(async () => {
  checkStorage();
  on(find("form"), ({ code }) => pair(code));
  on(find("#borrow"), borrow);
  find("#scan").onclick = () => (scanning ? scanning.abort() : takeFromCamera());
  field.oninput = showNextStep;
  await show("");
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
    find("#pair").focus();
    controller.abort();
  }
  await scan(/** @type {HTMLVideoElement} */ (find("video")), controller, onDecoded).catch(() => {
    if (!controller.signal.aborted) showProblem(new Problem(messages.noCamera));
  });
  controller.abort();
  scanning = undefined;
  showNextStep();
}

/** @param {string} code */
async function pair(code) {
  scanning?.abort();
  const pairing = readPairing(code);
  const refusal = refusalReason(code);
  if (!pairing || refusal) throw new Problem(refusal);
  if (!hasWebAuthn) throw new Problem(messages.noPasskeys);
  const { state, options } = await post("signin", { method: "passkey", step: "start" });
  const credential = await getCredential(navigator.credentials, options);
  /** @satisfies {RequestTo<"signin">} */
  const finish = { method: "passkey", step: "finish", state, credential };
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
  find("#pair").className = byCamera ? "" : "primary";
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
