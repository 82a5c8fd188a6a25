import { Option } from "commander";
import { environment } from "../../base/environment.ts";
import { InputError } from "../../base/errors.ts";
import type { ConnectionOptions } from "./connection.ts";

// The variables have the names that NATS's own command line reads.
const FLAGS = [
  ["token", "--token <text>", "NATS_TOKEN", "the server's token"],
  ["user", "--user <name>", "NATS_USER", "the user to log in as"],
  ["password", "--password <text>", "NATS_PASSWORD", "the user's password"],
  ["credentialsFile", "--creds <file>", "NATS_CREDS", "a NATS credentials file"],
  ["nkeyFile", "--nkey <file>", "NATS_NKEY", "a file with an NKey seed"],
  ["caFile", "--tls-ca <file>", "NATS_CA", "the certificate that signed the server's"],
  ["certificateFile", "--tls-cert <file>", "NATS_CERT", "this client's certificate"],
  ["keyFile", "--tls-key <file>", "NATS_KEY", "that certificate's key"],
] as const;

/** `--server` and the flags for credentials and TLS, the same in every command. */
export function natsFlags(serverHelp: string): Option[] {
  return [
    new Option("--server <url>", serverHelp),
    ...FLAGS.map(([, flags, variable, help]) => new Option(flags, `${help} (or $${variable})`)),
  ].map((option) => option.helpGroup("NATS options:"));
}

/** What the parsed {@linkcode natsFlags} and the environment say; undefined without `--server`. */
export function connectionOf(parsed: object): ConnectionOptions | undefined {
  const given = parsed as Record<string, string | undefined>, { server } = given;
  const entries = FLAGS.map(([name, flags, variable]) => {
    const option = new Option(flags), value = given[option.attributeName()];
    if (server !== undefined) return [name, value ?? environment(variable)];
    if (value !== undefined) throw new InputError(`${option.long} needs --server.`);
    return [name, undefined];
  });
  return server === undefined ? undefined : { server, ...Object.fromEntries(entries) };
}
