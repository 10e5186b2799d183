// An audit event, in the person's language.

import { browserName, fill } from "../shared/sentences.js";
import { words } from "../words/account.js";
import { dates, item } from "./list.js";

/** @import { AccountEvent, AuditEvent, ClientSettings, EventWithoutDetails } from "../types/api.js" */

const METHODS = new Map(Object.entries(words.methods));
const EVENTS = new Map(Object.entries(words.events));

/**
 * @param {Omit<AccountEvent, "by"> & Partial<AccountEvent>} event
 * @returns {HTMLElement}
 */
export function eventRow({ at, kind, detail, fields, by }) {
  // A release before 0.3.0 stored only an English summary.
  const details = fields ? [describe(fields), actorOf(kind, by)] : [detail];
  return item(EVENTS.get(kind) ?? kind, [dates.format(at), ...details].filter(Boolean).join(" · "));
}

/**
 * @param {string} method
 * @returns {string}
 */
export function methodName(method) {
  return METHODS.get(method) ?? method;
}

/**
 * Labels, email addresses and names are shown as they were typed.
 * @param {AuditEvent} fields
 * @returns {string}
 */
function describe(fields) {
  switch (fields.kind) {
    case "logged_in": {
      const values = { browser: browserName(fields.browser), method: methodName(fields.method) };
      return fill(fields.same_device ? words.details.direct : words.details.indirect, values);
    }
    case "logged_out":
    case "logged_out_remotely":
    case "action_confirmed":
    case "session_renewed":
    case "browser_enrolled":
    case "browser_forgotten":
      return browserName(fields.browser);
    case "session_ended":
    case "other_sessions_ended":
      return fill(words.details.from, { browser: browserName(fields.browser) });
    case "account_made":
    case "credential_added":
      return `${methodName(fields.method)}, ${fields.label}`;
    case "credential_reset":
      return methodName(fields.method);
    case "credential_confirmed":
      return fields.label;
    case "credential_removed":
      return fields.labels.join(", ");
    case "app_enrolled":
    case "app_removed":
      return browserName(fields.label);
    case "email_added":
    case "email_given":
      return fields.after;
    case "email_removed":
      return fields.before;
    case "credential_renamed":
    case "account_renamed":
    case "groups_changed":
      return change(fields.before, fields.after);
    case "full_name_changed":
      return change(Object.values(fields.before), Object.values(fields.after));
    case "grant_made":
    case "grant_ended":
    case "grant_reused":
    case "device_approved":
    case "device_denied":
    case "device_stopped":
      return fields.application;
    case "person_added":
    case "person_invited":
    case "admin_invited":
      return [fields.name, fields.groups.join(", ")].filter(Boolean).join(": ");
    case "invitation_withdrawn":
      return fields.name;
    case "client_added":
      return [fields.after.name, ...settingsOf(fields.after)].join(" · ");
    case "client_changed":
      return [fields.after.name, ...settingsOf(fields.after, { ...fields.before })].join(" · ");
    case "client_secret_renewed":
      return fields.after.name;
    case "client_removed":
      return fields.before.name;
    default:
      // The type checker refuses a kind that has details and no case above. A kind that only a
      // newer server knows still arrives here, and shows no details.
      /** @satisfies {EventWithoutDetails} */ (fields);
      return "";
  }
}

/**
 * Lists an application's settings that are in use, or those that differ from `before`.
 * The names are those of the API, which administrators also meet in `crosslogin clients list --json`.
 * @param {ClientSettings} settings
 * @param {Record<string, unknown>} [before]
 * @returns {string[]}
 */
function settingsOf(settings, before) {
  // A setting that is empty or off may be left out, also if it was in use before.
  const all = {
    ...Object.fromEntries(Object.keys(before ?? {}).map((name) => [name, []])),
    ...settings,
  };
  return Object.entries(all).flatMap(([name, value]) => {
    if (before)
      return shown(before[name]) === shown(value) ? [] : `${name}: ${change(before[name], value)}`;
    const isInUse = Array.isArray(value)
      ? value.length > 0
      : !["name", "public"].includes(name) && value !== "off";
    return isInUse ? `${name}: ${shown(value)}` : [];
  });
}

/**
 * @param {unknown} before
 * @param {unknown} after
 * @returns {string}
 */
function change(before, after) {
  return `${shown(before)} → ${shown(after)}`;
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function shown(value) {
  return [value].flat().join(", ") || words.details.none;
}

/**
 * @param {string} kind
 * @param {unknown} by The actor's role. The admin page passes anything else, and names the actor itself.
 * @returns {string}
 */
function actorOf(kind, by) {
  if (by === "operator") return words.details.byOperator;
  if (by === "administrator") return words.details.byAdministrator;
  if (by !== null) return "";
  if (kind === "admin_added" || kind === "admin_removed") return words.details.byUpstream;
  return kind === "sessions_ended" ? words.details.byService : "";
}
