// The toolbar's pop-up and the options page, where the person sets the security image and pairings.

import { element, find } from "../../server/web/shared/dom.js";
import { language, words } from "../../server/web/words/extension.js";
import { drawMark, loadMark, saveMark } from "./mark.js";
import { showPairings } from "./pairings.js";

const mark = await loadMark();
const preview = element("div", {}, drawMark(mark));
const text = element("input", {
  value: mark.text,
  required: true,
  maxLength: 24,
  pattern: ".*\\S.*",
});
const colour = element("input", { type: "color", value: mark.colour });
const status = element("span", { role: "status" });
const form = element(
  "form",
  { oninput: () => (status.textContent = "") },
  element("label", {}, words.text, text),
  element("label", {}, words.colour, colour),
  element("p", {}, element("button", { className: "primary" }, words.save), " ", status),
);
form.onsubmit = async (event) => {
  event.preventDefault();
  preview.replaceChildren(
    drawMark(await saveMark({ text: text.value.trim(), colour: colour.value })),
  );
  status.textContent = words.saved;
};

document.documentElement.lang = language;
find("main").append(element("h1", {}, words.mark), preview, element("p", {}, words.why), form);
const pairings = element("section");
find("main").append(pairings);
await showPairings(pairings);
