// Another network: a proxy whose requests to the test's server come from 127.0.0.2.

import { once } from "node:events";
import { createServer, request as forward } from "node:http";

import { test as base } from "./fixtures.js";

export const test = base.extend({
  /** Options for a browser context on the other network. */
  async elsewhere({ baseURL }, use) {
    const proxy = createServer((request, response) => {
      const { origin, port, pathname, search } = new URL(request.url);
      if (origin !== baseURL) return response.destroy();
      const { method, headers } = request;
      const route = { host: "127.0.0.1", port, localAddress: "127.0.0.2" };
      const onward = forward({ ...route, path: pathname + search, method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      response.on("close", () => onward.destroy());
      request.pipe(onward.on("error", () => response.destroy()));
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    await use({ proxy: { server: `http://127.0.0.1:${proxy.address().port}` } });
    proxy.close().closeAllConnections();
  },

  /** A phone with an account, on mobile data. */
  async farPhone({ newPhone, elsewhere }, use) {
    const phone = await newPhone(elsewhere);
    await phone.register("Annabel");
    await use(phone);
  },

  /** A page in the attacker's own browser. */
  async attacker({ browser, baseURL, elsewhere }, use) {
    const context = await browser.newContext({ baseURL, ...elsewhere });
    await use(await context.newPage());
    await context.close();
  },
});
