// The security image: a personal text and colour that distinguish the real dialog from a page's
// imitation. The code and the storage key call it the "mark".

import { element } from "../../server/web/shared/dom.js";
import { printable } from "../../server/web/protocol/values.js";

/** @typedef {{text: string, colour: string}} Mark */

// These words are the same in English and Dutch. There are 32, so a random byte picks without bias.
const WORDS = `album bikini cactus cello cobra disco fjord gong gorilla harp iris jazz karma kiwi
  koala lava lotus mango menu ninja opera panda pasta piano pizza radar robot sauna sofa tango yoga
  zebra`.split(/\s+/);
const COLOURS = [
  "#d92d20",
  "#f07c00",
  "#e0b400",
  "#1a9850",
  "#00a6b8",
  "#2450d8",
  "#8a3ffc",
  "#e0529c",
];

/**
 * Returns the person's security image, which is random until the person chooses one.
 * @returns {Promise<Mark>}
 */
export function loadMark() {
  // The lock stops two windows that open at first use from each generating a different image.
  return navigator.locks.request("mark", async () => {
    const { mark } = await chrome.storage.local.get("mark");
    return mark ? /** @type {Mark} */ (mark) : saveMark(randomMark());
  });
}

/**
 * @param {Mark} mark
 * @returns {Promise<Mark>}
 */
export async function saveMark(mark) {
  await chrome.storage.local.set({ mark });
  return mark;
}

/**
 * @param {Mark} mark
 * @returns {HTMLElement}
 */
export function drawMark({ text, colour }) {
  const node = element("bdi", { className: "mark" }, printable(text));
  node.style.setProperty("--mark", colour);
  return node;
}

/** @returns {Mark} */
function randomMark() {
  const [first, second, colour] = crypto.getRandomValues(new Uint8Array(3));
  return {
    text: `${WORDS[first % WORDS.length]} ${WORDS[second % WORDS.length]}`,
    colour: COLOURS[colour % COLOURS.length],
  };
}
