// WebKitGTK's own small browser, on a virtual X display.

import { once } from "node:events";

import { freePort } from "../../browser/support/programs.js";
import { Browser } from "./browser.js";
import { eventually } from "./processes.js";

const ROUTES = {
  ElementClick: "POST element/:id/click",
  ElementSendKeys: "POST element/:id/value",
  ExecuteScript: "POST execute/sync",
  GetCookies: "GET cookie",
  GetCurrentURL: "GET url",
  GetWindowHandle: "GET window",
  GetWindowHandles: "GET window/handles",
  Navigate: "POST url",
  NewWindow: "POST window/new",
  SwitchToWindow: "POST window",
  TakeScreenshot: "GET screenshot",
};

/**
 * The driver never answers a script whose page moves to another process meanwhile, as a pop-up does
 * when the dialog loads. The next script works, so the caller must get an error and try again.
 */
const SCRIPT_TIMEOUT_MS = 10_000;

async function request(method, url, parameters = {}, signal = undefined) {
  const body = method === "POST" ? JSON.stringify(parameters) : undefined;
  const reply = await fetch(url, { method, body, signal });
  const { value } = await reply.json();
  if (!reply.ok) throw new Error(`${method} ${url}: ${value.error}: ${value.message}`);
  return value;
}

export async function startWebKit({ processes }) {
  // Xvfb's abstract socket is enough, and leaves no file behind.
  const screen = "-displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -nolisten unix".split(" ");
  const [display] = await once(processes.start("Xvfb", screen).stdout, "data");
  const env = { DISPLAY: `:${parseInt(display)}`, LIBGL_ALWAYS_SOFTWARE: "1" };

  let driver;
  let driverUrl;
  await eventually(async () => {
    // The driver cannot pick a port, and exits if the chosen port was taken meanwhile.
    if (driver?.exitCode !== null) {
      const port = await freePort();
      driver = processes.start("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], env);
      driverUrl = `http://127.0.0.1:${port}`;
    }
    await request("GET", `${driverUrl}/status`);
  });

  const { sessionId } = await request("POST", `${driverUrl}/session`, { capabilities: {} });
  return new Browser("webkit", (command, parameters) => {
    const [method, path] = ROUTES[command].replace(":id", parameters?.id).split(" ");
    const signal = command === "ExecuteScript" ? AbortSignal.timeout(SCRIPT_TIMEOUT_MS) : undefined;
    return request(method, `${driverUrl}/session/${sessionId}/${path}`, parameters, signal);
  });
}
