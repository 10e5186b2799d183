// The toolbar's pop-up and the options page, where the mark can be checked and changed.

import { language, words } from "../../server/web/catalogue.js";
import { element, find } from "../../server/web/dom.js";
import { drawMark, loadMark, saveMark } from "./mark.js";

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
  element("label", {}, words.settings.text, text),
  element("label", {}, words.settings.colour, colour),
  element("p", {}, element("button", { className: "primary" }, words.settings.save), " ", status),
);
form.onsubmit = async (event) => {
  event.preventDefault();
  preview.replaceChildren(
    drawMark(await saveMark({ text: text.value.trim(), colour: colour.value })),
  );
  status.textContent = words.settings.saved;
};

document.documentElement.lang = language;
find("main").append(
  element("h1", {}, words.settings.mark),
  preview,
  element("p", {}, words.settings.why),
  form,
);
