// Marionette is Firefox's own WebDriver, over TCP. Debian 12 has no geckodriver to translate it.

import { once } from "node:events";
import { connect } from "node:net";

/** Returns `send(command, parameters)`. Each message is its length, a colon and JSON. */
export async function connectMarionette(port) {
  const socket = connect(port, "127.0.0.1");
  const waiting = new Map();
  let unread = Buffer.alloc(0);
  let lastId = 0;

  socket.on("data", (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    for (let colon; (colon = unread.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(unread.subarray(0, colon).toString());
      if (unread.length < end) return;
      const { 1: id, 2: error, 3: result } = JSON.parse(unread.subarray(colon + 1, end));
      unread = unread.subarray(end);
      waiting.get(id)?.({ error, result });
      waiting.delete(id);
    }
  });
  const gone = { error: { error: "no connection", message: "Firefox has gone" } };
  socket.on("error", () => {}).on("close", () => waiting.forEach((settle) => settle(gone)));
  await once(socket, "data");

  return async (command, parameters = {}) => {
    const id = ++lastId;
    const message = JSON.stringify([0, id, command, parameters]);
    const { error, result } = await new Promise((settle) => {
      waiting.set(id, settle);
      socket.write(`${Buffer.byteLength(message)}:${message}`, (failed) => failed && settle(gone));
    });
    if (error) throw new Error(`${command}: ${error.error}: ${error.message}`);
    return result && Object.keys(result).join() === "value" ? result.value : result;
  };
}
