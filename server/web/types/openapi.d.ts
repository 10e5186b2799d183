// Do not edit: `./just generate` writes this file from docs/openapi.json.

export type SessionId = string;
export type AppLoginReplyOrStep = AppLoginReply | MethodStep;
export type AppLoginReply = LoginReply & {
  address?: string;
  application?: string;
  confirmation?: Confirmation;
  ended?: LinkEnding;
  upstream?: string;
};
export type LoginReply =
  | {
      methods: string[];
      name?: string;
      open_signup?: boolean;
      status: "methods";
    }
  | (Authenticated & {
      status: "authenticated";
    });
export type ApproveToken = string;
export type LinkEnding = "used" | "closed";
export type MethodStep =
  | {
      name?: string;
      options?: PasskeyOptions;
      state: string;
      status: "challenge";
    }
  | {
      account: Account;
      status: "key";
    }
  | {
      location: string;
      status: "redirect";
    };
export type ClaimAction = "cancel";
export type ClaimToken = string;
export type ClaimReply =
  | {
      interval: number;
      status: "pending";
    }
  | (Claimed & {
      status: "claimed";
    })
  | {
      status: "cancelled";
    };
export type Proof = string;
export type Digits = string;
export type FinalizeToken = string;
export type ApproveRequest = ApproveAction & {
  application?: string | null;
  approve_token: ApproveToken;
  borrowed?: boolean;
  guard?: boolean;
  join_network?: boolean;
  seen_trust?: null | Trust;
};
export type ApproveAction =
  | {
      action: "status";
      seen?: null | Seen;
      wait?: number | null;
    }
  | {
      action: "approve";
      allow_enrolment?: boolean;
      digits: Digits;
    }
  | {
      action: "deny";
    };
export type Seen = "unclaimed" | "claimed" | "approved";
export type Trust = "paired" | "known" | "near" | "opened" | "stranger";
export type GuardedReply = ApproveReply & {
  application?: null | Application;
  borrowed?: boolean;
  guard?: null | Verdict;
  remote_logout?: null | RemoteLogout;
};
export type ApproveReply =
  | {
      status: "unclaimed";
    }
  | {
      browser: ClaimingBrowser;
      status: "claimed";
    }
  | {
      expires_in?: number;
      status: "approved";
    }
  | {
      status: "finalized";
    }
  | {
      status: "denied";
    };
export type RemoteLogoutToken = string;
export type Delivery = "cookie" | "token";
export type GuardedFinalizeReply = FinalizeReply & {
  address_first?: boolean;
  borrowed?: null | Borrowed;
};
export type FinalizeReply =
  | {
      expires_in: number;
      interval: number;
      status: "pending";
    }
  | {
      account: Account;
      expires_in?: number | null;
      redirect?: null | Address;
      status: "finalized";
      token?: null | SessionToken;
    };
export type Address = string;
export type SessionToken = string;
export type Progress = "claimed" | "approved" | "finalized";
export type OpenReply =
  | {
      status: "confirmed";
    }
  | (Claimed & {
      status: "claimed";
    })
  | {
      status: "cancelled";
    }
  | (Following & {
      status: "following";
    });
export type QrReply = {
  rows: string[];
  status: "encoded";
};
export type Enrolment = EnrolApp & {
  account: Account;
};
export type EnrolAppReply = {
  pairing_token: string;
  status: "enrolled";
};
export type EndSessionsReply = {
  status: "sessions_ended";
};
export type Vouch = Paired & {
  account: Account;
  address?: string | null;
  display_name?: string | null;
  email?: string | null;
  groups?: string[];
  session_id: SessionId;
};
export type VouchReply = Authenticated & {
  status: "authenticated";
};
export type LoggedInReply = {
  cookies: string[];
  status: "remembered";
};
export type RegisterReplyOrStep = RegisterReply | MethodStep;
export type RegisterReply =
  | {
      account: Account;
      status: "registered";
    }
  | (Authenticated & {
      status: "authenticated";
    });
export type SignInReplyOrStep = SignInReply | MethodStep;
export type SignInReply =
  | {
      application?: string;
      landing: Address;
      mail: boolean;
      mail_signup: boolean;
      methods: string[];
      name: string;
      open_signup: boolean;
      paths: LoginPaths;
      sealed_request?: string;
      status: "methods";
      upstream?: string;
    }
  | {
      account: Account;
      status: "finalized";
    }
  | {
      pairing_token: string;
      status: "enrolled";
    };
export type EnrolReply = {
  status: "sent";
};
export type RemoteLogoutAction = "status" | "log_out";
export type RemoteLogoutReply =
  | {
      status: "logged_in";
    }
  | {
      status: "logged_out";
    };
export type NextReply =
  | {
      status: "pending";
    }
  | {
      link: string;
      status: "link";
    };
export type AskReply = PendingConfirmation & {
  status: "pending";
};
export type TakeReply =
  | (Confirmed & {
      status: "confirmed";
    })
  | {
      status: "unconfirmed";
    };
export type Acr =
  | "same_device"
  | "paired"
  | "enrolled"
  | "remembered"
  | "verification_url"
  | "same_network"
  | "unchecked";
export type LogoutReply = {
  status: "logged_out";
  upstream?: string;
};
export type Action =
  | {
      action: "show";
    }
  | {
      action: "rename_credential";
      id: string;
      label: string;
    }
  | {
      action: "remove_credential";
      id: string;
    }
  | {
      action: "confirm_credential";
      id: string;
    }
  | {
      action: "end_session";
      id: TokenHash;
    }
  | {
      action: "end_other_sessions";
    }
  | {
      action: "end_grant";
      id: string;
    }
  | {
      action: "remove_app";
      id: TokenHash;
    }
  | {
      action: "require_pairing";
      required: boolean;
    }
  | {
      action: "forget_browser";
      id: TokenHash;
    }
  | {
      action: "count_near";
      counted: boolean;
    }
  | {
      action: "known_browsers_only";
      only: boolean;
    }
  | {
      action: "set_email";
      email: string;
    }
  | {
      action: "prove_email";
      code: string;
    }
  | {
      action: "remove_email";
    };
export type TokenHash = string;
export type ActorRole = "operator" | "administrator";
export type AuditEvent =
  | {
      browser: string;
      kind: "logged_in";
      method: string;
      same_device: boolean;
    }
  | {
      browser: string;
      kind: "logged_out";
    }
  | {
      browser: string;
      kind: "session_renewed";
    }
  | {
      browser: string;
      kind: "session_ended";
    }
  | {
      browser: string;
      kind: "other_sessions_ended";
    }
  | {
      browser: string;
      kind: "logged_out_remotely";
    }
  | {
      kind: "sessions_ended";
    }
  | {
      kind: "upstream_logout";
    }
  | {
      kind: "login_contested";
    }
  | {
      kind: "login_denied";
    }
  | {
      kind: "login_locked";
    }
  | {
      kind: "login_relayed";
    }
  | {
      kind: "login_unguarded";
    }
  | {
      kind: "login_unpaired";
    }
  | {
      kind: "login_not_enrolled";
    }
  | {
      browser: string;
      kind: "action_confirmed";
    }
  | {
      kind: "account_made";
      label: string;
      method: string;
    }
  | {
      kind: "credential_added";
      label: string;
      method: string;
    }
  | {
      after: string;
      before: string;
      kind: "credential_renamed";
    }
  | {
      kind: "credential_confirmed";
      label: string;
    }
  | {
      kind: "credential_reset";
      method: string;
    }
  | {
      kind: "credential_removed";
      labels: string[];
    }
  | {
      after: string;
      before?: string | null;
      kind: "email_added";
    }
  | {
      after: string;
      before?: string | null;
      kind: "email_given";
    }
  | {
      after?: string | null;
      before: string;
      kind: "email_removed";
    }
  | {
      kind: "app_enrolled";
      label: string;
    }
  | {
      kind: "app_removed";
      label: string;
    }
  | {
      kind: "pairing_required";
    }
  | {
      kind: "pairing_optional";
    }
  | {
      browser: string;
      kind: "browser_enrolled";
    }
  | {
      browser: string;
      kind: "browser_forgotten";
    }
  | {
      kind: "near_counted";
    }
  | {
      kind: "near_ignored";
    }
  | {
      kind: "known_browsers_only";
    }
  | {
      kind: "any_browser";
    }
  | (GrantFields & {
      kind: "grant_made";
    })
  | (GrantFields & {
      kind: "grant_ended";
    })
  | (GrantFields & {
      kind: "grant_reused";
    })
  | {
      application: string;
      client_id: string;
      kind: "device_approved";
    }
  | {
      application: string;
      client_id: string;
      kind: "device_denied";
    }
  | {
      application: string;
      client_id: string;
      kind: "device_stopped";
    }
  | {
      groups: string[];
      kind: "person_added";
      name: string;
    }
  | {
      after: string;
      before: string;
      kind: "account_renamed";
    }
  | {
      after: FullName;
      before: FullName;
      kind: "full_name_changed";
    }
  | {
      after: string[];
      before: string[];
      kind: "groups_changed";
    }
  | {
      kind: "admin_added";
    }
  | {
      kind: "admin_removed";
    }
  | {
      kind: "account_disabled";
    }
  | {
      kind: "account_enabled";
    }
  | {
      kind: "account_deleted";
    }
  | {
      kind: "invited";
    }
  | {
      groups: string[];
      kind: "person_invited";
      name: string;
    }
  | {
      groups: string[];
      kind: "admin_invited";
      name: string;
    }
  | {
      kind: "invitation_withdrawn";
      name: string;
    }
  | {
      after: ClientSettings;
      client_id: string;
      kind: "client_added";
    }
  | {
      after: ClientSettings;
      before: ClientSettings;
      client_id: string;
      kind: "client_changed";
    }
  | {
      after: ClientSettings;
      client_id: string;
      kind: "client_secret_renewed";
    }
  | {
      before: ClientSettings;
      client_id: string;
      kind: "client_removed";
    };
export type DeviceGrant = "off" | "near" | "anywhere";
export type Started = Authenticated & {
  address: string;
  status: "authenticated";
};
export type AdminAction =
  | {
      action: "show";
    }
  | {
      action: "list";
      list: AdminList;
      offset?: number;
      search?: string;
    }
  | {
      action: "invite";
      admin?: boolean;
      display_name?: string;
      email?: string;
      expires_in: number;
      groups?: string[];
      name: string;
    }
  | {
      action: "recover";
      expires_in: number;
      id: string;
    }
  | {
      action: "withdraw";
      id: string;
    }
  | {
      action: "change_account";
      change: AccountChange;
      id: string;
    }
  | {
      action: "add_client";
      settings: {
        acr_values?: Acr[];
        always_borrowed?: boolean;
        backchannel_logout_uri?: string;
        device?: DeviceGrant;
        groups?: string[];
        logout_uris?: string[];
        name?: string;
        offline_access?: boolean;
        origins?: string[];
        path_groups?: string[];
        popup?: boolean;
        public?: boolean;
        redirect_uris?: string[];
      };
    }
  | {
      action: "change_client";
      id: string;
      settings: {
        acr_values?: Acr[];
        always_borrowed?: boolean;
        backchannel_logout_uri?: string;
        device?: DeviceGrant;
        groups?: string[];
        logout_uris?: string[];
        name?: string;
        offline_access?: boolean;
        origins?: string[];
        path_groups?: string[];
        popup?: boolean;
        public?: boolean;
        redirect_uris?: string[];
      };
      was: {
        acr_values?: Acr[];
        always_borrowed?: boolean;
        backchannel_logout_uri?: string;
        device?: DeviceGrant;
        groups?: string[];
        logout_uris?: string[];
        name?: string;
        offline_access?: boolean;
        origins?: string[];
        path_groups?: string[];
        popup?: boolean;
        public?: boolean;
        redirect_uris?: string[];
      };
    }
  | {
      action: "renew_secret";
      id: string;
    }
  | {
      action: "remove_client";
      id: string;
    };
export type AdminList = "people" | "invitations" | "clients" | "events" | "changes" | "logouts";
export type AccountChange =
  | {
      kind: "rename";
      name: string;
    }
  | {
      full_name: FullName;
      kind: "full_name";
    }
  | {
      email: string;
      kind: "set_email";
      replace?: boolean;
    }
  | {
      add: string[];
      kind: "groups";
      remove: string[];
    }
  | {
      kind: "promote";
    }
  | {
      kind: "demote";
    }
  | {
      kind: "end_sessions";
    }
  | {
      kind: "disable";
    }
  | {
      kind: "enable";
    }
  | {
      kind: "remove_address";
    }
  | {
      kind: "delete";
    };
export type AdminReply =
  | {
      account: Account;
      issuer: string;
      may_invite: boolean;
      oidc: boolean;
      status: "admin";
    }
  | {
      items: AdminListItem[];
      more: boolean;
      status: "list";
    }
  | {
      link: string;
      rows: string[];
      status: "invited";
    }
  | {
      client: ClientView;
      secret: string | null;
      status: "client";
    }
  | {
      status: "done";
    };
export type AdminListItem =
  AccountRecord | InvitationRecord | ClientView | EventRecord | UndeliveredLogout;
export type Actor =
  | "operator"
  | {
      administrator: Account;
    };
export type ConfirmationView = Confirmation & {
  return_to: string | null;
  status: "pending" | "confirmed";
};
export type DeviceAction = "show" | "approve" | "deny";
export type DeviceReply =
  | {
      application: string;
      lasting: boolean;
      same_network: boolean;
      status: "device";
      user_code: string;
    }
  | {
      status: "approved";
      user_code?: string;
    }
  | {
      status: "denied";
    };
export type VouchAction = "show" | "confirm" | "log_out";
export type VouchViewReply =
  | {
      account: Account;
      confirmation: string;
      name: string;
      status: "confirm";
    }
  | {
      location: string;
      status: "vouched";
    }
  | {
      cause: VouchRefusal;
      status: "refused";
    }
  | {
      status: "log_out";
    };
export type VouchRefusal = "no_account" | "marked" | "not_recent";
export type RedeemReply = {
  account: Account;
  acr: Acr;
  borrowed: boolean;
  cookies: string[];
  data: string | null;
  enrolled_browser: boolean;
  record: string;
  return_path: string | null;
  status: "redeemed";
  trust: Trust;
};
export type CheckReply =
  | {
      status: "active";
    }
  | {
      status: "ended";
    };
export type ErrorCode =
  | "invalid_request"
  | "authentication_failed"
  | "no_session"
  | "wrong_digits"
  | "delivery_refused"
  | "cross_site"
  | "signup_closed"
  | "login_required"
  | "pairing_required"
  | "not_found"
  | "last_credential"
  | "not_claimed"
  | "address_first"
  | "name_taken"
  | "contested"
  | "denied"
  | "cancelled"
  | "locked"
  | "expired"
  | "guard_required"
  | "code_expired"
  | "too_large"
  | "slow_down"
  | "unavailable"
  | "browser_not_enrolled"
  | "confirmation_mismatch"
  | "unknown";

export interface Api {
  routes: {
    login: {
      request: LoginRequest;
      reply: AppLoginReplyOrStep;
    };
    claim: {
      request: ClaimRequest;
      reply: ClaimReply;
    };
    approve: {
      request: ApproveRequest;
      reply: GuardedReply;
    };
    finalize: {
      request: FinalizeRequest;
      reply: GuardedFinalizeReply;
    };
    "go/{code}": {
      request: OpenRequest;
      reply: OpenReply;
    };
    qr: {
      request: QrRequest;
      reply: QrReply;
    };
    "private/enrol-app": {
      request: Enrolment;
      reply: EnrolAppReply;
    };
    "private/end-sessions": {
      request: EndSessions;
      reply: EndSessionsReply;
    };
    "private/authenticated": {
      request: Vouch;
      reply: VouchReply;
    };
    "private/logged-in": {
      request: LoggedInRequest;
      reply: LoggedInReply;
    };
    register: {
      request: MethodRequest;
      reply: RegisterReplyOrStep;
    };
    signin: {
      request: MethodRequest;
      reply: SignInReplyOrStep;
    };
    enrol: {
      request: EnrolRequest;
      reply: EnrolReply;
    };
    link: {
      request: LinkRequest;
      reply: LinkReply;
    };
    "remote-logout": {
      request: RemoteLogoutRequest;
      reply: RemoteLogoutReply;
    };
    "confirm/next": {
      request: NextRequest;
      reply: NextReply;
    };
    "private/ask-confirmation": {
      request: ConfirmationRequest;
      reply: AskReply;
    };
    "private/take-confirmation": {
      request: ConfirmationRequest;
      reply: TakeReply;
    };
    logout: {
      request: EmptyRequest;
      reply: LogoutReply;
    };
    account: {
      request: Action;
      reply: Overview;
    };
    "another-device": {
      request: AnotherDeviceRequest;
      reply: Started;
    };
    "admin/act": {
      request: AdminAction;
      reply: AdminReply;
    };
    "confirm/account": {
      request: Action;
      reply: ConfirmationView;
    };
    "confirm/register": {
      request: AddCredential;
      reply: ConfirmationView;
    };
    "confirm/admin/act": {
      request: AdminAction;
      reply: ConfirmationView;
    };
    "confirm/show": {
      request: ShowConfirmation;
      reply: ConfirmationView;
    };
    device: {
      request: DeviceAnswer;
      reply: DeviceReply;
    };
    "private/vouch": {
      request: VouchViewRequest;
      reply: VouchViewReply;
    };
    "private/redeem": {
      request: RedeemRequest;
      reply: RedeemReply;
    };
    "private/check": {
      request: RecordRequest;
      reply: CheckReply;
    };
    "private/logout": {
      request: RecordRequest;
      reply: LogoutReply;
    };
  };
  refusal: Refusal;
}
export interface LoginRequest {
  method?: string | null;
  session_id: SessionId;
}
export interface Authenticated {
  account: Account;
  approve_token: ApproveToken;
  expires_in: number;
}
export interface Account {
  id: string;
  name: string;
}
export interface Confirmation {
  application?: string | null;
  id: string;
  text: string[];
}
export interface PasskeyOptions {
  publicKey: {
    [k: string]: unknown;
  };
}
export interface ClaimRequest {
  action?: null | ClaimAction;
  application?: string | null;
  claim_token: ClaimToken;
  confirmation?: string | null;
  ignore_known?: boolean;
  ignore_near?: boolean;
  leaving?: boolean;
  link?: string | null;
  require_known?: boolean;
  session_id: SessionId;
  wait?: number | null;
}
export interface Claimed {
  account_hint: string;
  address_first?: boolean;
  app_proof?: null | Proof;
  digits: Digits;
  expires_in: number;
  finalize_token: FinalizeToken;
  other_account?: boolean;
  relayed?: boolean;
}
export interface ClaimingBrowser {
  description: string;
  same_network: boolean;
}
export interface Application {
  always_borrowed?: boolean;
  id: string;
  name: string;
}
export interface Verdict {
  address?: string | null;
  expires_in: number;
  ipv4?: null | Ipv4Check;
  join_network?: boolean;
  relayed?: boolean;
  trust: Trust;
}
export interface Ipv4Check {
  token: string;
  url: string;
}
export interface RemoteLogout {
  path: string;
  token: RemoteLogoutToken;
}
export interface FinalizeRequest {
  deliver: Delivery;
  finalize_token: FinalizeToken;
  seen_address_first?: boolean | null;
  wait?: number | null;
}
export interface Borrowed {
  application?: string | null;
  expires_in: number;
  idle: number;
}
export interface OpenRequest {
  action?: null | ClaimAction;
  claim_token: ClaimToken;
  follow?: boolean;
  following?: null | SessionId;
  seen?: null | Progress;
  take_over?: boolean;
  wait?: number | null;
}
export interface Following {
  account_hint: string;
  digits: Digits;
  expires_in: number;
  other_account?: boolean;
  progress: Progress;
  session_id: SessionId;
}
export interface QrRequest {
  link: string;
}
export interface EnrolApp {
  require?: boolean;
}
export interface EndSessions {
  account_id: string;
}
export interface Paired {
  app_proof?: null | Proof;
  confirmation?: string | null;
  guard?: boolean;
  other_pairing_tokens?: string[];
  pairing_token?: string | null;
}
export interface LoggedInRequest {
  account: Account;
  headers: {
    [k: string]: string;
  };
  passkey?: boolean;
}
export interface MethodRequest {
  enrol_app?: null | EnrolApp;
  log_in?: boolean;
  method?: string | null;
  session_id?: null | SessionId;
}
export interface LoginPaths {
  approve: string;
  claim: string;
  finalize: string;
  login: string;
}
export interface EnrolRequest {
  email: string;
  seed?: boolean;
}
export interface LinkRequest {
  code: string;
}
export interface LinkReply {
  account_id: string | null;
  name: string;
  status: "link";
}
export interface RemoteLogoutRequest {
  action: RemoteLogoutAction;
  token: RemoteLogoutToken;
}
export interface NextRequest {
  approve_token: ApproveToken;
  wait?: number | null;
}
export interface ConfirmationRequest {
  access_token?: string | null;
  headers?: {
    [k: string]: string;
  } | null;
  host?: string | null;
  record?: string | null;
  return_to?: string | null;
  text: string;
}
export interface PendingConfirmation {
  id: string;
  url: string;
}
export interface Confirmed {
  acr: Acr;
}
export interface EmptyRequest {}
export interface Overview {
  account: Account;
  admin: boolean;
  apps: EnrolledApp[];
  browsers: BrowserView[];
  counts_near: boolean;
  credentials: CredentialView[];
  email: string | null;
  email_unconfirmed: boolean;
  events: AccountEvent[];
  grants: GrantView[];
  guard: boolean;
  kept_here: boolean;
  known_browsers_only: boolean;
  mail: boolean;
  may_change: boolean;
  may_change_email: boolean;
  may_change_pairing: boolean;
  may_confirm: boolean;
  may_enrol: boolean;
  methods: string[];
  open_links: number;
  pairing_required: boolean;
  pending_email: string | null;
  probation_until: number | null;
  service_counts_near: boolean;
  service_known_browsers_only: boolean;
  service_requires_pairing: boolean;
  sessions: SessionView[];
  status: "account";
  upstream?: string;
  with_confirmation?: WithConfirmation;
}
export interface EnrolledApp {
  created_at: number;
  credential: string | null;
  id: TokenHash;
  label: string;
}
export interface BrowserView {
  created_at: number;
  current: boolean;
  enrolled: boolean;
  expires_at: number;
  id: TokenHash;
  label: string;
}
export interface CredentialView {
  created_at: number;
  id: string;
  label: string;
  may_change: boolean;
  method: string;
  probation_until: number | null;
  synced: number | null;
  takes_along: string[];
  used_at: number | null;
}
export interface AccountEvent {
  at: number;
  by: null | ActorRole;
  detail: string;
  fields: null | AuditEvent;
  kind: string;
}
export interface GrantFields {
  application: string;
  client_id: string;
  grant_id: string;
}
export interface FullName {
  display_name?: string;
  family_name?: string;
  given_name?: string;
}
export interface ClientSettings {
  acr_values?: Acr[];
  always_borrowed?: boolean;
  backchannel_logout_uri?: string;
  device: DeviceGrant;
  groups: string[];
  logout_uris: string[];
  name: string;
  offline_access?: boolean;
  origins: string[];
  path_groups?: string[];
  popup?: boolean;
  public: boolean;
  redirect_uris: string[];
}
export interface GrantView {
  application: string;
  browser: string | null;
  created_at: number;
  host: string | null;
  id: string;
  label: string | null;
  lasting: boolean;
  may_end: boolean;
  session: null | TokenHash;
  used_at: number;
}
export interface SessionView {
  borrowed: boolean;
  browser: string;
  created_at: number;
  credential: string | null;
  current: boolean;
  direct: boolean;
  id: TokenHash;
  may_end: boolean;
  method: string;
  used_at: number | null;
}
export interface WithConfirmation {
  may_change: boolean;
  may_change_email: boolean;
}
export interface AnotherDeviceRequest {
  enrol_browser?: boolean;
}
export interface AccountRecord {
  admin: boolean;
  awaits_invitation: boolean;
  created_at: number;
  disabled_at: number | null;
  email: string | null;
  email_unconfirmed: boolean;
  full_name: FullName;
  groups: string[];
  id: string;
  managed: boolean;
  name: string;
  upstream?: string;
}
export interface InvitationRecord {
  account_id: string | null;
  expires_at: number;
  id: string;
  name: string;
  rights: Rights;
}
export interface Rights {
  admin: boolean;
  display_name?: string;
  email?: string;
  groups: string[];
}
export interface ClientView {
  id: string;
  managed: boolean;
  settings: ClientSettings;
  unencrypted: boolean;
  uses_oidc: boolean;
}
export interface EventRecord {
  account_id: string;
  account_name: string | null;
  at: number;
  by: null | Actor;
  detail: string;
  fields: null | AuditEvent;
  kind: string;
  name_at_the_time: string | null;
}
export interface UndeliveredLogout {
  account: string;
  application: string;
  attempts: number;
  created_at: number;
  due_at: number | null;
  failure: string;
  uri: string;
}
export interface AddCredential {
  method?: string | null;
}
export interface ShowConfirmation {
  id: string;
}
export interface DeviceAnswer {
  action: DeviceAction;
  name?: string | null;
  user_code: string;
}
export interface VouchViewRequest {
  account: null | Account;
  body: VouchPageRequest;
  data?: string | null;
  headers: {
    [k: string]: string;
  };
  marked: boolean;
}
export interface VouchPageRequest {
  action: VouchAction;
  confirmation?: string | null;
  session_id: SessionId;
}
export interface RedeemRequest {
  code: string;
  headers: {
    [k: string]: string;
  };
}
export interface RecordRequest {
  record: string;
}
export interface Refusal {
  attempts_left?: number | null;
  error: ErrorCode;
  error_description?: string;
  same_browser?: boolean;
  reason?:
    | "account_changed"
    | "account_deleted"
    | "account_disabled"
    | "account_elsewhere"
    | "borrowed"
    | "borrowed_credential"
    | "client_empty"
    | "client_origin"
    | "client_stale"
    | "client_taken"
    | "confirm_first"
    | "confirmer_other_account"
    | "confirmer_provisional"
    | "device_code"
    | "device_far"
    | "device_near_ignored"
    | "device_not_accepted"
    | "device_not_enrolled"
    | "device_other_application"
    | "device_unpaired"
    | "device_unplaced"
    | "email_fixed"
    | "email_in_use"
    | "email_invalid"
    | "email_taken"
    | "enable_first"
    | "host_own"
    | "host_taken"
    | "last_admin"
    | "name_at"
    | "name_blank"
    | "name_control"
    | "name_fixed"
    | "name_invisible"
    | "name_length"
    | "needs_password"
    | "no_confirmation"
    | "no_credential"
    | "no_invitation"
    | "no_mail"
    | "not_admin"
    | "not_admitted"
    | "only_way_in"
    | "other_account"
    | "other_browser"
    | "page_closed"
    | "passkey_copied"
    | "passkey_id"
    | "passkey_invalid"
    | "passkey_kind"
    | "passkey_mismatch"
    | "passkey_origin"
    | "passkey_unknown"
    | "passkey_unreadable"
    | "passkey_unverified"
    | "password_length"
    | "probation"
    | "registered_already"
    | "same_device_only"
    | "stale_challenge"
    | "too_long_to_confirm"
    | "too_many_credentials"
    | "too_many_guesses"
    | "upstream_account"
    | "upstream_denied"
    | "upstream_expired"
    | "upstream_invalid"
    | "upstream_not_allowed"
    | "upstream_not_recent"
    | "upstream_unavailable"
    | "wrong_password";
  application?: string;
}
