// Joins the dialog to the page that opened it, through a channel that only this origin can reach.

import { words } from "./catalogue.js";
import { Dialog } from "./dialog.js";
import { readOptions } from "./options.js";

/** Milliseconds. */
const SUCCESS_SHOWN = 1200;
const PAGE_PATIENCE = 3000;

const name = `crosslogin ${location.hash.slice(1)}`;
const channel = new BroadcastChannel(name);
const root = document.querySelector("main") ?? document.body;
const dialog = new Dialog(root, location.origin, () => window.close());
document.title = words.dialog.title;
addEventListener("keydown", (event) => event.key === "Escape" && dialog.close());
addEventListener("pagehide", () => dialog.close());

const abandoned = setTimeout(() => dialog.showFailure("no_page"), PAGE_PATIENCE);
channel.addEventListener("message", ({ data }) => start(data.options), { once: true });
// Each side holds a lock for as long as it lives. Unlike a window handle, that survives COOP.
navigator.locks.request(`${name} dialog`, () => {
  channel.postMessage({});
  return new Promise(() => {});
});

/** @param {unknown} options */
async function start(options) {
  clearTimeout(abandoned);
  let running = true;
  navigator.locks.request(`${name} page`, () => running && dialog.close());
  const outcome = await dialog.run(readOptions(options), encode);
  running = false;
  channel.postMessage({ outcome });
  if (!("failure" in outcome)) setTimeout(() => dialog.close(), SUCCESS_SHOWN);
}

/** @type {import("./dialog.js").Encoder} */
async function encode(link, site) {
  const { rows } = await site.post(new URL("qr", location.href).pathname, { link });
  return rows.map((/** @type {string} */ row) => [...row].map((module) => module === "1"));
}
