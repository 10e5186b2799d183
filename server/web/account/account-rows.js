// Builds the rows of the account page's lists.

import { printable } from "../protocol/values.js";
import { button, element, find } from "../shared/dom.js";
import { browserName, fill } from "../shared/sentences.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import { methodName } from "./events.js";
import { control, dates, item } from "./list.js";
import { on, showProblem } from "./page.js";

/** @import { Action, BrowserView, CredentialView, EnrolledApp, GrantView, Overview, SessionView } from "../types/api.js" */

/**
 * @typedef {(request: Action, done: string) => Promise<void>} Act Sends a request, redraws the
 *   account page, and shows the `done` message.
 */

/**
 * @param {CredentialView} credential
 * @param {Overview} overview
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function credentialRow(credential, { credentials, may_confirm }, act) {
  const { id, label, synced, created_at, used_at, probation_until, takes_along } = credential;
  const messages = words.ways;
  const method = methodName(credential.method);
  const kind =
    synced === null ? method : fill(synced ? messages.synced : messages.oneDevice, { method });
  const times = { made: dates.format(created_at), used: dates.format(used_at ?? 0) };
  const row = item(label, fill(used_at ? messages.used : messages.unused, times), kind);
  if (probation_until) {
    const until = fill(messages.isNew, { date: dates.format(probation_until) });
    find("div", row).append(element("p", { className: "hint" }, until));
  }
  const rename = control(messages.rename, label, async () => {
    const field = element("input", {
      name: "label",
      value: label,
      required: true,
      maxLength: 64,
      ariaLabel: messages.newName,
    });
    const cancel = button(loginWords.cancel, () => act({ action: "show" }, "").catch(showProblem));
    const form = element(
      "form",
      { className: "row" },
      field,
      element("button", {}, messages.save),
      cancel,
    );
    on(form, (fields) =>
      act({ action: "rename_credential", id, label: fields.label }, messages.renamed),
    );
    row.replaceChildren(form);
    field.select();
  });
  const remove = control(words.remove, label, async () => {
    const count = takes_along.length;
    if (
      !confirm(
        fill(count > 0 ? messages.removeWith : messages.removeOne, {
          label: printable(label),
          count,
        }),
      )
    )
      return;
    await act({ action: "remove_credential", id }, messages.removed);
  });
  if (probation_until && may_confirm)
    row.append(
      control(messages.confirm, label, () =>
        act({ action: "confirm_credential", id }, messages.confirmed),
      ),
    );
  if (credential.may_change) row.append(rename);
  if (credential.may_change && credentials.length > takes_along.length + 1) row.append(remove);
  return row;
}

/**
 * @param {Overview} overview
 * @param {Act} act
 * @returns {HTMLElement[]}
 */
export function addressRows(overview, act) {
  const { email, email_unconfirmed, pending_email, may_change_email } = overview;
  const messages = words.address;
  const rows = [];
  if (email) rows.push(item(email, email_unconfirmed ? messages.given : messages.proved));
  if (pending_email) rows.push(item(pending_email, messages.pending));
  const remove = async () => {
    const question = email_unconfirmed ? messages.removeGivenQuestion : messages.removeQuestion;
    if (!email || confirm(question)) await act({ action: "remove_email" }, messages.removed);
  };
  // The phone cannot confirm this change for another device.
  if (
    email &&
    email_unconfirmed &&
    may_change_email &&
    overview.mail &&
    !overview.with_confirmation
  )
    rows[0].append(
      control(messages.confirmGiven, email, () =>
        act({ action: "set_email", email }, messages.sent),
      ),
    );
  if (may_change_email)
    rows[0]?.append(control(words.remove, email ?? pending_email ?? "", remove));
  return rows;
}

/**
 * @param {EnrolledApp} app
 * @param {boolean} removable
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function appRow({ id, label, created_at }, removable, act) {
  const messages = words.pairing;
  const name = browserName(label);
  const row = item(name, fill(messages.enrolled, { date: dates.format(created_at) }));
  if (removable)
    row.append(
      control(messages.unenrol, name, () => act({ action: "remove_app", id }, messages.removed)),
    );
  return row;
}

/**
 * @param {BrowserView} browser
 * @param {boolean} onlyEnrolledCount Whether the account takes known browsers only.
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function browserRow(
  { id, current, label, enrolled, created_at, expires_at },
  onlyEnrolledCount,
  act,
) {
  const messages = words.known;
  const name = browserName(label);
  const times = { made: dates.format(created_at), until: dates.format(expires_at) };
  const row = item(name, fill(messages.since, times), current ? messages.thisOne : undefined);
  if (enrolled || onlyEnrolledCount) {
    const counts = enrolled ? messages.enrolled : messages.notEnrolled;
    find("div", row).append(element("p", { className: "hint" }, counts));
  }
  row.append(
    control(messages.forget, name, () => act({ action: "forget_browser", id }, messages.forgotten)),
  );
  return row;
}

/**
 * @param {SessionView} session
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function sessionRow(
  { id, current, browser, method, direct, borrowed, created_at, used_at, may_end },
  act,
) {
  const messages = words.sessions;
  const name = browserName(browser);
  const detail = fill(direct ? messages.direct : messages.indirect, {
    method: methodName(method),
    made: dates.format(created_at),
    used: dates.format(used_at ?? created_at),
  });
  const badges = [current && messages.thisOne, borrowed && messages.borrowed].filter(Boolean);
  const row = item(name, detail, badges.join(", "));
  if (!current && may_end)
    row.append(
      control(messages.end, name, () => act({ action: "end_session", id }, messages.ended)),
    );
  return row;
}

/**
 * @param {GrantView} grant
 * @param {SessionView[]} sessions
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function grantRow(grant, sessions, act) {
  const { id, application, host, browser, label, lasting, created_at, used_at, may_end } = grant;
  const messages = words.grants;
  const inBrowser = host ? messages.atHost : messages.inBrowser;
  const detail = fill(browser ? inBrowser : label ? messages.onNamedDevice : messages.onDevice, {
    host: host ?? "",
    browser: browserName(browser ?? ""),
    label: label ?? "",
    made: dates.format(created_at),
    used: dates.format(used_at),
  });
  const row = item(application, detail, lasting ? messages.lasting : undefined);
  const session = sessions.find((candidate) => candidate.id === grant.session);
  if (host && session) {
    // A browser that has a session gets a new host session at its next page load.
    const end = () => act({ action: "end_session", id: session.id }, messages.loggedOut);
    const verb = session.current ? words.logOut : messages.logOut;
    if (session.may_end) row.append(control(verb, application, end));
  } else if (may_end) {
    const end = () =>
      act({ action: "end_grant", id }, session ? messages.endedInBrowser : messages.ended);
    row.append(control(words.sessions.end, [application, label].filter(Boolean).join(", "), end));
  }
  return row;
}
