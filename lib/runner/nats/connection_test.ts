import { doesNotMatch, match, ok, rejects, strictEqual } from "node:assert";
import { nkeys } from "@nats-io/transport-node";
import { scratchFolder } from "../../../testing/cli.ts";
import { startNats, testWithNats } from "../../../testing/nats.ts";
import { InputError } from "../../base/errors.ts";
import { connect, describeServer } from "./connection.ts";

async function connects(options) {
  await (await connect(options, "test")).close();
}

function refuses(options, pattern) {
  return rejects(connects(options), (error) => {
    ok(error instanceof InputError);
    match(error.message, pattern);
    doesNotMatch(Deno.inspect(error), /s3cret/);
    return true;
  });
}

Deno.test("addresses are shown without secrets, and malformed ones not at all", async () => {
  strictEqual(describeServer({ server: "tls://me:s3cret@a:1, b" }), "tls://a:1,nats://b");
  for (
    const server of [
      "",
      "http://s3cret@localhost",
      "nats://me:s3cret/x@localhost",
      "s3cret,x@localhost",
    ]
  ) {
    await refuses({ server }, /must look like/);
  }
});

testWithNats("a token works as an option or in the address; a wrong one is named", async () => {
  await using nats = await startNats({ token: "s3cret/1" });
  await connects({ server: nats.url, token: "s3cret/1" });
  await connects({ server: nats.url.replace("//", "//s3cret%2F1@") });
  await refuses(
    { server: nats.url.replace("//", "//s3cret2@") },
    /credentials are missing or wrong/,
  );
  await refuses({ server: nats.url }, /credentials are missing or wrong/);
});

testWithNats("passwords and NKeys pass to the server", async () => {
  using folder = scratchFolder();
  const pair = nkeys.createUser();
  Deno.writeFileSync(folder.path("seed"), pair.getSeed());
  const users = `[{ user: me, password: s3cret }, { nkey: ${pair.getPublicKey()} }]`;
  await using nats = await startNats({ config: `authorization { users: ${users} }` });
  await connects({ server: nats.url, user: "me", password: "s3cret" });
  await connects({ server: nats.url.replace("//", "//me:s3cret@") });
  await connects({ server: nats.url, nkeyFile: folder.path("seed") });
  await refuses({ server: nats.url, credentialsFile: folder.path("none") }, /no such file/);
  Deno.writeTextFileSync(folder.path("damaged"), "s3cret");
  await refuses({ server: nats.url, credentialsFile: folder.path("damaged") }, /Cannot connect/);
  await refuses({ server: nats.url.replace("nats:", "tls:"), token: "s3cret" }, /tls/i);
});

testWithNats("TLS checks the server's certificate and presents the client's", async () => {
  using folder = scratchFolder();
  const issue = (name, more) =>
    new Deno.Command("openssl", {
      cwd: folder.path(),
      args: (`req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} ` +
        `-keyout ${name}.key -out ${name}.pem${more}`).split(" "),
    }).output();
  await issue("ca", "");
  await issue(
    "leaf",
    " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1",
  );
  const [caFile, certificateFile, keyFile] = ["ca.pem", "leaf.pem", "leaf.key"].map(folder.path);
  await using nats = await startNats({
    config:
      `tls { ca_file: "${caFile}", cert_file: "${certificateFile}", key_file: "${keyFile}", verify: true }`,
  });
  await connects({ server: nats.url, caFile, certificateFile, keyFile });
  await refuses({ server: nats.url, certificateFile, keyFile }, /certificate|issuer/i);
  await refuses({ server: nats.url, caFile }, /Cannot connect/);
  await refuses({ server: nats.url, certificateFile }, /together/);
});
