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

/** How long a borrowed computer is allowed, in milliseconds. */
const BORROWING = 600_000;

const say = words.pair;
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
    throw new Problem(say.noStorage);
  }
}

/**
 * @param {string} code
 * @returns {string | undefined} Why this page must refuse the pairing code, or undefined if it is
 *   acceptable.
 */
function objection(code) {
  const pairing = readPairing(code);
  if (!pairing) return say.notACode;
  return pairing.site === location.origin
    ? undefined
    : fill(say.otherSite, { host: location.host });
}

async function takeFromCamera() {
  const session = (scanning = new AbortController());
  find(".problem").textContent = find("#done").textContent = "";
  showNextStep();
  /** @param {string} code */
  function seen(code) {
    setText(find(".problem"), objection(code) ?? "");
    if (objection(code)) return;
    field.value = code;
    find("#done").textContent = say.scanned;
    find("#pair").focus();
    session.abort();
  }
  await scan(/** @type {HTMLVideoElement} */ (find("video")), session, seen).catch(() => {
    if (!session.signal.aborted) showProblem(new Problem(say.noCamera));
  });
  session.abort();
  scanning = undefined;
  showNextStep();
}

/** @param {string} code */
async function pair(code) {
  scanning?.abort();
  const pairing = readPairing(code);
  const refusal = objection(code);
  if (!pairing || refusal) throw new Problem(refusal);
  if (!hasWebAuthn) throw new Problem(say.noPasskeys);
  const { state, options } = await post("signin", { method: "passkey", step: "start" });
  const credential = await getCredential(navigator.credentials, options);
  const finish = { method: "passkey", step: "finish", state, credential };
  const { pairing_token } = await post("signin", { ...finish, enrol_app: { require: true } });
  const { pairings } = loadPairings(localStorage);
  savePairings(localStorage, {
    pairings: [...pairings, { ...pairing, token: pairing_token, madeAt: Date.now() }],
  });
  field.value = "";
  await show(say.done);
  // This is not awaited, because the browser may ask the person for permission.
  storage()
    ?.persist?.()
    .then(warnUnlessKept, () => {});
}

async function borrow() {
  const borrowingUntil = Date.now() + BORROWING;
  savePairings(localStorage, { ...loadPairings(localStorage), borrowingUntil });
  await show(say.borrowing);
}

/** @param {string} done */
async function show(done) {
  const { pairings } = loadPairings(localStorage);
  const rows = pairings.map(async (pairing) => {
    const id = await pairingId(pairing);
    const row = item(
      fill(say.browser, { id }),
      fill(say.since, { date: dates.format(pairing.madeAt) }),
    );
    const remove = async () => {
      savePairings(localStorage, { pairings: pairings.filter((it) => it !== pairing) });
      await show(say.removed);
    };
    row.append(control(words.remove, id, remove));
    return row;
  });
  find("ul").replaceChildren(...(await Promise.all(rows)));
  find("#paired").hidden = pairings.length === 0;
  find("#done").textContent = done;
  showNextStep();
  warnUnlessKept(
    await storage()
      ?.persisted?.()
      .catch(() => false),
  );
}

function showNextStep() {
  const byCamera = hasCamera && field.value === "";
  Object.assign(find("#scan"), {
    hidden: !hasCamera,
    textContent: scanning ? say.stopCamera : say.scan,
    className: byCamera && !scanning ? "primary" : "",
  });
  find("#pair").className = byCamera ? "" : "primary";
}

/**
 * @param {boolean | undefined} kept Whether the browser has made this site's storage persistent.
 */
function warnUnlessKept(kept) {
  find("#forgetful").hidden = kept === true;
}

/** @returns {Partial<StorageManager> | undefined} */
function storage() {
  // eslint-disable-next-line floor/scripts -- callers handle undefined
  return navigator.storage;
}
