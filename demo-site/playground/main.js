// The playground's buttons.

import { button, find } from "/crosslogin/assets/shared/dom.js";

import { Scene } from "./scene.js";
import { STAGES } from "./stages.js";

/** @type {Scene | undefined} */
let current;
const buttons = STAGES.map((stage) => button(stage.label, () => play(stage)));

// The iframes have loaded by the time the window's `load` event fires.
addEventListener("load", () => {
  find("#stages").append(...buttons);
  play(STAGES[0]);
});

/** @param {import("./stages.js").Stage} stage */
async function play(stage) {
  current?.end();
  const scene = (current = new Scene());
  buttons.forEach((control, index) => (control.ariaPressed = String(STAGES[index] === stage)));
  find("#story").textContent = stage.story;
  try {
    if (stage.slowBrowser) scene.wire.holdClaims();
    await scene.begin(stage);
    await stage.play(scene);
  } catch {
    if (scene === current)
      find("#story").textContent = "That did not play. Is the demo still running?";
  }
}
