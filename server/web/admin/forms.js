// The admin page's forms, and the panel for results that are shown once, such as a client secret.

import { control } from "../account/list.js";
import { naming } from "../account/page.js";
import { button, element, find } from "../shared/dom.js";
import { words } from "../words/admin.js";
import { words as loginWords } from "../words/login.js";

/**
 * Returns a copy of one of the page's form templates, with its fields filled in.
 * @param {string} template
 * @param {Record<string, string | string[] | boolean>} values The values, by field name.
 * @returns {HTMLFormElement}
 */
export function filledForm(template, values) {
  const { content } = /** @type {HTMLTemplateElement} */ (find(`template#${template}`));
  const form = /** @type {HTMLFormElement} */ (document.importNode(find("form", content), true));
  for (const [name, value] of Object.entries(values))
    Object.assign(find(`[name=${name}]`, form), {
      [typeof value === "boolean" ? "checked" : "value"]: value,
    });
  return form;
}

/**
 * Splits text into trimmed, Unicode-normalised entries, and drops the empty ones.
 * @param {string} text
 * @param {string} separator
 * @returns {string[]}
 */
export function listIn(text, separator) {
  const entries = text.split(separator).map((entry) => entry.trim().normalize());
  return entries.filter(Boolean);
}

/**
 * Adds a button to a row that opens an editor below the row.
 * @param {HTMLElement} row
 * @param {string} name
 * @param {() => Node[]} content
 * @returns {HTMLElement} The row.
 */
export function manageable(row, name, content) {
  const editor = element("div", { className: "editor stack", hidden: true });
  const toggle = control(words.manage, name, async () => {
    editor.hidden = !editor.hidden;
    editor.replaceChildren(...(editor.hidden ? [] : content()));
    toggle.setAttribute("aria-expanded", String(!editor.hidden));
  });
  toggle.setAttribute("aria-expanded", "false");
  row.append(toggle, editor);
  return row;
}

/**
 * Returns the warning that a set-up file would undo a change, if a file manages the entry.
 * @param {{managed: boolean}} entry
 * @returns {HTMLElement[]}
 */
export function managedNote({ managed }) {
  return managed ? [element("p", { className: "note" }, words.managedRisk)] : [];
}

/**
 * @param {string} label
 * @param {string} value
 * @returns {HTMLElement}
 */
export function copyable(label, value) {
  const field = element("input", { value, readOnly: true, dir: "ltr" });
  const copy = control(words.copy, label, async () => {
    // If the clipboard is unavailable, the person can still copy the selected text.
    field.select();
    await navigator.clipboard.writeText(value).then(
      () => (copy.textContent = words.copied),
      () => {},
    );
  });
  return element("div", { className: "row value" }, element("label", {}, label, field), copy);
}

/**
 * @param {string} heading A message with a `{name}` placeholder.
 * @param {string} name
 * @param {Node[]} content
 */
export function showResult(heading, name, content) {
  const result = find("#result");
  const title = element("h2", { tabIndex: -1 }, ...naming(heading, name));
  const close = button(loginWords.close, () => {
    result.replaceChildren();
    result.hidden = true;
  });
  result.replaceChildren(title, ...content, close);
  result.hidden = false;
  title.focus();
  result.scrollIntoView();
}
