// Every sentence that the server's pages show.

const english = {
  logInTo: "Log in to",
  callsItself: "Calls itself",
  cancel: "Cancel",
  close: "Close",
  tryAgain: "Try again",
  retrying: "No answer. Trying again…",
  timeLeft: "left",

  dialog: {
    title: "Log in with another device",
    starting: "Getting ready…",
    scan: "Scan this code with your phone",
    scanHow: "Log in on your phone. This window then shows two digits.",
    qr: "QR code of the login link",
    copy: "Copy link",
    copied: "Link copied",
    link: "Login link",
    waitingForScan: "Waiting for your phone",
    claim: "I have logged in on my phone",
    type: "Type these digits on your phone",
    account: "Logging in as",
    notYou: "Not your account? Cancel now.",
    digits: "Digits",
    waitingForApproval: "Waiting for your approval",
    finalize: "I have approved",
    notYet: "Finish on your phone first",
    success: "You are logged in",
    blocked: "Your browser blocked the login window.",
    open: "Open the login window",
  },

  /** @type {Record<string, [heading: string, sentence: string]>} */
  failures: {
    contested: [
      "Someone else used this code",
      "The login was stopped, and nobody got in. Try again where nobody can see your screen.",
    ],
    denied: ["Login refused", "The login was refused on the phone."],
    cancelled: ["Login cancelled", "The login was cancelled in the browser."],
    locked: ["Wrong digits", "The wrong digits were typed too often, so the login was stopped."],
    expired: ["Time is up", "The login expired before it was finished."],
    not_scanned: ["Time is up", "The code expired because nobody scanned it."],
    unavailable: ["No connection", "The site cannot be reached. Check your connection."],
    slow_down: ["Too many tries", "The site asks you to wait a minute before you try again."],
    unlisted_path: [
      "This login is not safe",
      "The page asked for a login that the site does not list, so it was stopped.",
    ],
    delivery_refused: [
      "This login is not allowed",
      "The page asked for a kind of session that the site does not give.",
    ],
    no_page: ["No login to show", "Close this window, and start the login from the site."],
    other: ["Something went wrong", "The site did not answer as a login service should."],
  },
};

export const language = "en";
export const words = english;

/**
 * @param {string} code
 * @returns {[heading: string, sentence: string]}
 */
export function explain(code) {
  return words.failures[Object.hasOwn(words.failures, code) ? code : "other"];
}
