// The adapter for any framework that has Fetch's `Request` and `Response`.

export { endRecord, endSessions, isActive, reportLogin } from "./sessions.js";
export { Unavailable } from "./server.js";
export { handle } from "./views.js";

/** @typedef {import("./sessions.js").Account} Account */
/** @typedef {import("./sessions.js").Mark} Mark */
/** @typedef {import("./views.js").Service} Service */
