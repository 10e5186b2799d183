// The types of the pages' requests and replies. This file adds what the generated types cannot say:
// which reply answers which request, and the fields that belong to an authentication method.

import type * as Schema from "./openapi.js";

export type * from "./openapi.js";

/** A route that takes a JSON body, relative to the server's prefix. */
export type Route = keyof Schema.Api["routes"];

export type RequestTo<Name extends Route> = Schema.Api["routes"][Name]["request"] &
  (Name extends "login" | "register" | "signin" ? MethodFields : unknown);

export type ReplyFrom<Name extends Route> = Schema.Api["routes"][Name]["reply"];

/** The member of a union of replies that has this status. */
export type WithStatus<Reply, Status extends string> = Extract<Reply, { status: Status }>;

/** A union whose fields can be read before it is narrowed. A field that a member lacks is undefined. */
export type Flat<Union, Field extends PropertyKey = FieldOf<Union>> = Union extends unknown
  ? Union & { [Absent in Exclude<Field, keyof Union>]?: undefined }
  : never;
type FieldOf<Union> = Union extends unknown ? keyof Union : never;

/** The request fields of the passkey, password and upstream methods (docs/protocol.md, "Login"). */
export type MethodFields = {
  step?: "start" | "finish";
  state?: string;
  credential?: PasskeyCredential;
  credential_id?: string;
  name?: string;
  password?: string;
  code?: string;
  again?: boolean;
  pairing?: boolean;
};

/** The reply of `GET session`. */
export type Holder = { account: Schema.Account; borrowed?: Schema.Borrowed };

export type SignInOffer = WithStatus<Schema.SignInReply, "methods">;
export type LoginOffer = WithStatus<Schema.AppLoginReply, "methods">;

export type Challenge = Omit<WithStatus<Schema.MethodStep, "challenge">, "options"> & {
  options: WebAuthnOptions;
};

/**
 * WebAuthn's options, with binary values in base64url. A registration's challenge has only the
 * creation options, and a login's challenge has only the request options.
 */
export type WebAuthnOptions = {
  publicKey: Omit<
    PublicKeyCredentialCreationOptions & PublicKeyCredentialRequestOptions,
    "challenge" | "user" | "allowCredentials" | "excludeCredentials"
  > & {
    challenge: string;
    user: PublicKeyCredentialUserEntityJSON;
    authenticatorSelection: AuthenticatorSelectionCriteria;
    allowCredentials?: CredentialDescriptor[];
    excludeCredentials?: CredentialDescriptor[];
    hints?: string[];
  };
};
export type CredentialDescriptor = Omit<PublicKeyCredentialDescriptor, "id"> & { id: string };

/** An authenticator's response, with binary values in base64url. */
export type PasskeyCredential = {
  id: string;
  rawId: string;
  type: string;
  authenticatorAttachment?: string | null;
  response: Record<string, string | string[] | undefined>;
};

/** The person's approval or denial of a login. */
export type Decision = Exclude<Schema.ApproveAction, { action: "status" }> &
  Pick<Schema.ApproveRequest, "borrowed" | "application">;

export type AdminRequest<Action extends string> = Extract<Schema.AdminAction, { action: Action }>;
export type AdminService = WithStatus<Schema.AdminReply, "admin">;

/** The reply to an action of the admin page. */
export type AdminReplyTo<Action> = WithStatus<
  Schema.AdminReply,
  Action extends keyof AdminStatuses ? AdminStatuses[Action] : "done"
>;
type AdminStatuses = {
  show: "admin";
  list: "list";
  invite: "invited";
  recover: "invited";
  add_client: "client";
  change_client: "client";
  renew_secret: "client";
};

/** The entries of each list of the admin page. */
export type AdminEntries = {
  people: Schema.AccountRecord;
  invitations: Schema.InvitationRecord;
  clients: Schema.ClientView;
  events: Schema.EventRecord;
  changes: Schema.EventRecord;
  logouts: Schema.UndeliveredLogout;
};

/** The audit events that have no field besides `kind`. */
export type EventWithoutDetails<Event = Schema.AuditEvent> = Event extends unknown
  ? keyof Event extends "kind"
    ? Event
    : never
  : never;
