// Puts a browser context at an IP address of the test's choice. The context's connections pass through a
// CONNECT proxy, which names that IP address to nginx by the PROXY protocol. All stays on loopback.

import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { connect, isIPv6 } from "node:net";

/** Edits the shipped nginx file: it reads the PROXY protocol, and has docs/devices.md's IPv4-only name. */
export function behindInternet(file, ipv4Block) {
  const realIp = "set_real_ip_from 127.0.0.1; real_ip_header proxy_protocol;";
  return `${realIp}\n${file}\n${ipv4Block}`.replace(
    "listen 443 ssl;",
    "listen 443 ssl proxy_protocol;",
  );
}

export class Connection {
  #sockets = new Set();

  /** `addresses` has `ipv4`, and `ipv6` for a device that prefers IPv6. */
  static async at(addresses) {
    const connection = new Connection();
    connection.addresses = addresses;
    connection.server = createServer((request, response) => {
      // Only an application on loopback is reached by plain HTTP.
      const { port, pathname, search } = new URL(request.url);
      const target = { host: "127.0.0.1", port, path: pathname + search, headers: request.headers };
      const onward = forward(target, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      request.pipe(onward.on("error", () => response.destroy()));
    });
    connection.server.on("connect", (request, socket) => connection.#tunnel(request.url, socket));
    await once(connection.server.listen(0, "127.0.0.1"), "listening");
    return connection;
  }

  /** The options of a browser context that uses this connection. */
  get options() {
    return { proxy: { server: `http://127.0.0.1:${this.server.address().port}` } };
  }

  /** Joins another network, which breaks the open connections. */
  moveTo(addresses) {
    this.addresses = addresses;
    for (const socket of this.#sockets) socket.destroy();
  }

  close() {
    this.moveTo({});
    this.server.close().closeAllConnections();
  }

  #tunnel(authority, socket) {
    const { hostname, port } = new URL(`http://${authority}`);
    const { ipv4, ipv6 } = this.addresses;
    const source = (!hostname.startsWith("ipv4.") && ipv6) || ipv4;
    const onward = connect(Number(port), "127.0.0.1");
    onward.write(
      isIPv6(source)
        ? `PROXY TCP6 ${source} ::1 1 443\r\n`
        : `PROXY TCP4 ${source} 127.0.0.1 1 443\r\n`,
    );
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    this.#sockets.add(socket);
    for (const [from, to] of [
      [socket, onward],
      [onward, socket],
    ])
      from
        .on("error", () => {})
        .on("close", () => to.destroy())
        .pipe(to);
  }
}
