// Types for the browser API. Copy this file into a project that uses TypeScript or checks JSDoc.

interface CrossDeviceOptions<Finish> {
  login: string;
  claim: string;
  approve: string;
  finalize: string;
  /** At most 64 characters. */
  name?: string;
  /** Whether the phone should open on its sign-up form. */
  signUp?: boolean;
  /** The `acr` values that the page accepts, such as "enrolled". The service must still check the session. */
  acr?: string[];
  /** The sealed request of the application that the login is for. The sign-in page sets this. */
  application?: string;
  /** The id of a confirmation. The phone then confirms that action, and nobody is logged in. */
  confirmation?: string;
  advance?: "auto" | "manual";
  finish?: Finish;
}

interface CrossDeviceCredential extends Credential {
  readonly token: string;
  readonly account: { readonly id: string; readonly name: string };
}

interface CredentialsContainer {
  /** SPA mode. */
  get(options: {
    crossDevice: CrossDeviceOptions<unknown> & { finish: { mode: "resume" } };
    signal?: AbortSignal;
  }): Promise<CrossDeviceCredential>;

  /** Refresh mode. */
  get(options: {
    crossDevice: CrossDeviceOptions<{ mode: "navigate"; success?: string; failure?: string }>;
    signal?: AbortSignal;
  }): Promise<null>;
}

/** Defined by client.js. It also works where `navigator.credentials` is missing or read-only. */
declare var Crosslogin: {
  /** Whether the browser or the extension provides the dialog, and not the server. */
  readonly inBrowser: boolean;

  /**
   * SPA mode: call this function when the page loads. The call finishes a login for which a browser
   * with one window had to leave the page, and gives null if there is no such login.
   */
  resume(): Promise<CrossDeviceCredential | null>;

  /** SPA mode. */
  get(options: {
    crossDevice: CrossDeviceOptions<unknown> & { finish: { mode: "resume" } };
    signal?: AbortSignal;
  }): Promise<CrossDeviceCredential>;

  /** Refresh mode. */
  get(options: {
    crossDevice: CrossDeviceOptions<{ mode: "navigate"; success?: string; failure?: string }>;
    signal?: AbortSignal;
  }): Promise<null>;
};
