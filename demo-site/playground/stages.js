// The scenarios that the playground's buttons run.

import { base64url } from "/crosslogin/assets/protocol/values.js";
import { getCredential } from "/crosslogin/assets/shared/webauthn.js";

/** @import { Challenge } from "/crosslogin/assets/types/api.js" */

/**
 * @typedef {object} Stage
 * @property {string} label
 * @property {string} story
 * @property {(scene: import("./scene.js").Scene) => Promise<void>} play
 * @property {boolean} [relay] Whether the dialog runs in the attacker's browser.
 * @property {Record<string, "home" | "office">} [places] The network of each party. The phone is on
 *   the home network.
 * @property {boolean} [paired]
 * @property {boolean} [onlyMine] Whether the account takes known browsers only.
 * @property {boolean} [slowBrowser] Whether claim requests are delayed until `play` releases them.
 */

/** @type {Stage[]} */
export const STAGES = [
  {
    label: "Try it yourself",
    story: "Press “Scan the code” on the phone, and do as the two screens say.",
    async play() {},
  },
  {
    label: "A good login",
    story: "The phone authenticates, the browser claims, and the digits tie the two together.",
    async play(scene) {
      await scene.scan();
      await scene.approve(await scene.digits());
    },
  },
  {
    label: "An onlooker claims",
    story: "Someone photographs the code and claims it. They get nothing, and both devices warn.",
    async play(scene) {
      await scene.scan();
      await scene.digits();
      const guess = base64url(crypto.getRandomValues(new Uint8Array(32)));
      await scene.wire.poster("Onlooker")("claim", {
        session_id: scene.sessionId,
        claim_token: guess,
      });
    },
  },
  {
    label: "Early approval",
    story: "The browser is slow, and a hasty app approves before the claim. It is told to wait.",
    async play(scene) {
      const { wire } = scene;
      await scene.scan();
      await scene.until("phone", "wait");
      const { approve_token } = wire.seen;
      await wire.poster("Phone")("approve", { approve_token, action: "approve", digits: "00" });
      wire.releaseClaims();
      await scene.approve(await scene.digits());
    },
    slowBrowser: true,
  },
  {
    label: "Wrong digits",
    story: "One slip is forgiven. The second ends the login on both devices.",
    async play(scene) {
      await scene.scan();
      const wrong = (await scene.digits()) === "13" ? "31" : "13";
      await scene.approve(wrong);
      await scene.approve(wrong);
    },
  },
  {
    label: "Expiry",
    story: "Nobody types the digits for two minutes. Both devices say that time is up.",
    async play(scene) {
      await scene.scan();
      await scene.digits();
      await scene.wire.skipPastDeadline();
    },
  },
  {
    label: "A second account",
    story: "An onlooker scans the same code and logs in as themselves. The login ends for all.",
    async play(scene) {
      const passkey = await scene.passkeyOf("Mallory");
      await scene.scan();
      await scene.digits();
      const post = scene.wire.poster("Onlooker");
      const step = { session_id: scene.sessionId, method: "passkey" };
      const { state, options } = /** @type {Challenge} */ (
        await post("login", { ...step, step: "start" })
      );
      const credential = await getCredential(passkey, options);
      await post("login", { ...step, step: "finish", state, credential });
    },
  },
  {
    label: "A lost reply",
    story: "The replies to claim and finalize go missing. The browser asks again, with no alarm.",
    async play(scene) {
      scene.wire.toLose = ["claim claimed", "finalize finalized"];
      await scene.scan();
      await scene.approve(await scene.digits());
    },
  },
  {
    label: "An honest stranger",
    story:
      "The browser is new, and not on the phone’s network. It opens an address before the digits count.",
    places: { Browser: "office" },
    async play(scene) {
      await scene.scan();
      await scene.openAddress();
      await scene.approve(await scene.digits());
    },
  },
  {
    label: "Joining the Wi-Fi",
    story:
      "The same new browser, but the phone joins that browser’s Wi-Fi. Nothing is typed on the big screen.",
    places: { Browser: "office" },
    async play(scene) {
      await scene.scan();
      await scene.atExtraStep();
      scene.wire.places.Phone = "office";
      scene.wire.trace.note("The phone joins the browser’s Wi-Fi.");
      await scene.approve(await scene.digits());
    },
  },
  {
    label: "Relay, from afar",
    story:
      "A phishing page passes on the code of the attacker’s own browser. The address shows it up.",
    relay: true,
    async play(scene) {
      await scene.scan();
      await scene.openAddress();
      await scene.approve(await scene.digits());
      await scene.until("browser", "borrowed");
      scene.wire.trace.note("The session went to Ann’s new tab. The attacker got nothing.");
    },
  },
  {
    label: "Relay, same network",
    story: "The attacker shares Ann’s network, so the phone asks for no address. It works.",
    relay: true,
    places: { Attacker: "home" },
    async play(scene) {
      await scene.scan();
      await scene.approve(await scene.digits());
      await scene.until("browser", "borrowed");
      scene.wire.trace.note(
        "A browser nearby, and the right digits: the attacker now has a borrowed session, until Ann’s phone ends it.",
      );
    },
  },
  {
    label: "Relay, only my browsers",
    story: "The same attack, on an account that takes only its own browsers. There is no fallback.",
    relay: true,
    onlyMine: true,
    places: { Attacker: "home" },
    async play(scene) {
      await scene.scan();
      await scene.until("phone", "browser_not_enrolled");
      scene.wire.trace.note(
        "The attacker’s browser lacks the cookie of an enrolled browser, and gets nothing.",
      );
    },
  },
  {
    label: "Relay, paired",
    story:
      "The same attack, on a phone that is paired with Ann’s browser. The code lacks its proof.",
    relay: true,
    paired: true,
    async play(scene) {
      scene.point();
      await scene.until("phone", "unpaired_browser");
      scene.wire.trace.note("The phone sent nothing. The attacker’s claim comes to nothing.");
    },
  },
];
