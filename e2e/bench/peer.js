// The peer: oidc-provider's RFC 8628 device flow, with its in-memory store.

import Provider from "oidc-provider";

const port = Number(process.argv[2]);
const provider = new Provider(`http://127.0.0.1:${port}`, {
  features: { deviceFlow: { enabled: true } },
  clients: [
    {
      client_id: "tv",
      grant_types: ["urn:ietf:params:oauth:grant-type:device_code"],
      response_types: [],
      redirect_uris: [],
      token_endpoint_auth_method: "none",
    },
  ],
});
provider.listen(port, "127.0.0.1");
