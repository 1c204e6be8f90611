// An OpenID provider on loopback. It prints its port, and then reads the client's redirect URI from its input.
// Any password will do, and a user named "ward.neurology" is in the groups "ward" and "neurology".
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1", () => console.log(server.address().port));
const input = createInterface({ input: process.stdin }).on("close", () => process.exit());

input.once("line", (redirectUri) => {
  const provider = new Provider(`http://127.0.0.1:${server.address().port}`, {
    clients: [{ client_id: "eegreg", client_secret: "a test secret", redirect_uris: [redirectUri] }],
    claims: { profile: ["name", "preferred_username", "groups"] },
    findAccount: (_, id) => ({
      accountId: id,
      claims: () => ({ sub: id, preferred_username: id, name: `Dr. ${id}`, groups: id.split(".") }),
    }),
  });
  server.on("request", provider.callback());
  console.log("ready");
});
