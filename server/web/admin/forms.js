// The admin page's forms, and what it shows only once.

import { control } from "../account/list.js";
import { naming } from "../account/page.js";
import { button, element, find } from "../shared/dom.js";
import { words } from "../words/admin.js";
import { words as loginWords } from "../words/login.js";

/**
 * A copy of one of the page's templates.
 * @param {string} template
 * @param {Record<string, string | boolean>} values By the names of its fields.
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
 * @param {string} text
 * @param {string} separator
 * @returns {string[]}
 */
export function listIn(text, separator) {
  const entries = text.split(separator).map((it) => it.trim().normalize());
  return entries.filter(Boolean);
}

/**
 * Gives a row a button that opens its editor beneath it.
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
 * @param {string} label
 * @param {string} value
 * @returns {HTMLElement}
 */
export function copyable(label, value) {
  const field = element("input", { value, readOnly: true, dir: "ltr" });
  const copy = control(words.copy, label, async () => {
    // Without the clipboard, the person can still copy what is selected.
    field.select();
    await navigator.clipboard.writeText(value).then(
      () => (copy.textContent = words.copied),
      () => {},
    );
  });
  return element("div", { className: "row value" }, element("label", {}, label, field), copy);
}

/**
 * @param {string} heading With a `{name}` in it.
 * @param {string} name
 * @param {Node[]} content
 */
export function showResult(heading, name, content) {
  const [result, title] = [
    find("#result"),
    element("h2", { tabIndex: -1 }, ...naming(heading, name)),
  ];
  const close = button(loginWords.close, () => {
    result.replaceChildren();
    result.hidden = true;
  });
  result.replaceChildren(title, ...content, close);
  result.hidden = false;
  title.focus();
  result.scrollIntoView();
}
