// The admin page's lists of accounts and invitations.

import { control, dates, item } from "../account/list.js";
import { on } from "../account/page.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { drawCode, modulesOf } from "../shared/qr.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/admin.js";
import { copyable, filledForm, listIn, manageable, managedNote, showResult } from "./forms.js";
import { Section, ask, say } from "./section.js";

/** @import { AccountChange, AccountRecord, AdminRequest, AdminService } from "../types/api.js" */

/**
 * How long a recovery link is valid, in seconds. The time is short because the link gives access to
 * an existing account.
 */
const RECOVERY_LINK_LIFETIME = 900;
const NAME_PARTS = /** @type {const} */ (["display_name", "given_name", "family_name"]);

/**
 * @param {AdminService} service
 * @returns {Section<"people">}
 */
export function people({ account, may_invite }) {
  const messages = words.people;
  /** @type {Section<"people">} */
  const section = new Section("people", (person) => {
    const { id, name, email, groups, admin, disabled_at, created_at, upstream } = person;
    const facts = [
      person.awaits_invitation && messages.awaitsInvitation,
      person.full_name.display_name,
      email && (person.email_unconfirmed ? fill(messages.unconfirmed, { email }) : email),
      groups.join(", "),
      upstream && fill(messages.upstream, { issuer: upstream }),
      fill(messages.since, { date: dates.format(created_at) }),
    ];
    const badges = [
      id === account.id && messages.you,
      admin && messages.admin,
      disabled_at && messages.disabled,
      person.managed && words.managed,
    ];
    const row = item(name, facts.filter(Boolean).join(" · "), badges.filter(Boolean).join(", "));
    return manageable(row, name, () => [
      ...managedNote(person),
      editor(person, section),
      actions(person, section, may_invite),
    ]);
  });

  find("details", section.root).hidden = !may_invite;
  const form = /** @type {HTMLFormElement} */ (find("details form", section.root));
  on(form, async ({ name, display_name, email, groups, admin, expires_in }) => {
    const rights = { groups: listIn(groups, ","), admin: Boolean(admin), email, display_name };
    await invite(
      { action: "invite", name, ...rights, expires_in: Number(expires_in) },
      name,
      messages.invitation,
    );
    form.reset();
    find("details", section.root).removeAttribute("open");
  });
  return section;
}

/** @returns {Section<"invitations">} */
export function invitations() {
  const messages = words.invitations;
  /** @type {Section<"invitations">} */
  const section = new Section("invitations", ({ id, name, account_id, rights, expires_at }) => {
    const until = fill(account_id ? messages.recovers : messages.makes, {
      date: dates.format(expires_at),
    });
    const facts = [until, rights.email, rights.groups.join(", ")].filter(Boolean).join(" · ");
    const row = item(name, facts, rights.admin ? words.people.admin : undefined);
    row.append(
      control(messages.withdraw, name, () =>
        section.change({ action: "withdraw", id }, messages.withdrawn),
      ),
    );
    return row;
  });
  return section;
}

/**
 * @param {AccountRecord} person
 * @param {Section<"people">} section
 * @returns {HTMLElement}
 */
function editor(person, section) {
  const { id } = person;
  const form = filledForm("person", {
    name: person.name,
    ...person.full_name,
    email: person.email ?? "",
    groups: person.groups.join(", "),
    admin: person.admin,
  });
  if (person.upstream) form.prepend(element("p", { className: "hint" }, words.people.upstreamRisk));
  // Only the fields that were changed here are sent, so that another administrator's changes stay.
  on(form, async (fields) => {
    const oldGroups = person.groups;
    const groups = listIn(fields.groups, ",");
    const add = groups.filter((group) => !oldGroups.includes(group));
    const remove = oldGroups.filter((group) => !groups.includes(group));
    const name = fields.name;
    const admin = Boolean(fields.admin);
    const full_name = Object.fromEntries(NAME_PARTS.map((part) => [part, fields[part].trim()]));
    const isNameChanged = NAME_PARTS.some(
      (part) => full_name[part] !== (person.full_name[part] ?? ""),
    );
    const email = fields.email.trim();
    const isEmailChanged = email.toLowerCase() !== (person.email ?? "").toLowerCase();
    const replace = !!person.email && !person.email_unconfirmed;
    const question = email ? words.people.replaceEmail : words.people.removeAddress.question;
    const values = { name: printable(person.name), email: person.email ?? "" };
    if (isEmailChanged && replace && !confirm(fill(question, values))) return;
    /** @type {[isChanged: boolean, change: AccountChange, outcome: Partial<AccountRecord>][]} */
    const steps = [
      [name !== person.name, { kind: "rename", name }, { name }],
      [isNameChanged, { kind: "full_name", full_name }, { full_name }],
      [
        isEmailChanged,
        email ? { kind: "set_email", email, replace } : { kind: "remove_address" },
        { email, email_unconfirmed: true },
      ],
      [add.length + remove.length > 0, { kind: "groups", add, remove }, { groups }],
      [admin !== person.admin, { kind: admin ? "promote" : "demote" }, { admin }],
    ];
    say("");
    for (const [, change, outcome] of steps.filter(([isChanged]) => isChanged)) {
      await ask({ action: "change_account", id, change });
      // Record each step's result, so that a retry after a later step fails does not repeat it.
      Object.assign(person, outcome);
    }
    say(words.saved);
    await section.load();
  });
  return form;
}

/**
 * @param {AccountRecord} person
 * @param {Section<"people">} section
 * @param {boolean} mayInvite
 * @returns {HTMLElement}
 */
function actions(person, section, mayInvite) {
  const { id, name, email, disabled_at, upstream, awaits_invitation } = person;
  const messages = words.people;
  /**
   * @param {Exclude<AccountChange["kind"], "rename" | "groups" | "full_name" | "set_email">} kind
   * @param {{label: string, done: string, question?: string}} sentences
   */
  const action = (kind, { label, done, question }) =>
    control(label, name, async () => {
      if (question && !confirm(fill(question, { name: printable(name) }))) return;
      await section.change({ action: "change_account", id, change: { kind } }, done);
    });
  const recover = control(awaits_invitation ? messages.inviteThis : messages.recover, name, () =>
    invite(
      { action: "recover", id, expires_in: RECOVERY_LINK_LIFETIME },
      name,
      linkHeading(person),
    ),
  );
  return element(
    "div",
    { className: "row" },
    ...(disabled_at
      ? [action("enable", messages.enable)]
      : [
          ...(mayInvite && !upstream ? [recover] : []),
          action("end_sessions", messages.endSessions),
          action("disable", messages.disable),
        ]),
    ...(email ? [action("remove_address", messages.removeAddress)] : []),
    action("delete", {
      ...messages.delete,
      ...(upstream && { question: messages.deleteUpstream }),
    }),
  );
}

/**
 * @param {AdminRequest<"invite" | "recover">} request
 * @param {string} name
 * @param {string} heading
 */
async function invite(request, name, heading) {
  say("");
  const { link, rows } = await ask(request);
  const date = dates.format(Date.now() + request.expires_in * 1000);
  showResult(heading, name, [
    drawCode(modulesOf(rows), words.people.qr),
    element("p", {}, fill(words.people.linkHow, { date })),
    copyable(words.people.link, link),
  ]);
}

/** @param {AdminRequest<"invite" | "recover">} request A request from before the page was loaded. */
export async function finishInvitation(request) {
  if (request.action === "invite") return invite(request, request.name, words.people.invitation);
  const { items } = await ask({ action: "list", list: "people", search: request.id });
  const [account] = /** @type {import("../types/api.js").AdminEntries["people"][]} */ (items);
  await invite(request, account?.name ?? "", linkHeading(account));
}

/**
 * @param {AccountRecord} [account]
 * @returns {string}
 */
function linkHeading(account) {
  return account?.awaits_invitation ? words.people.invitation : words.people.recovery;
}
