import {
  connect as dial,
  credsAuthenticator,
  errors,
  type NatsConnection,
  nkeyAuthenticator,
  type NodeConnectionOptions,
} from "@nats-io/transport-node";
import { unescape } from "node:querystring";
import { InputError } from "../../base/errors.ts";
import { readBytes } from "../../base/files.ts";

/** How to reach a NATS server. No message or result ever repeats the secrets. */
export interface ConnectionOptions {
  /** `nats://host:port`, or `tls://host:port` to insist on TLS. Commas separate a cluster's servers. */
  readonly server: string;
  /** The server's token. It may also stand in the address, before `@`. */
  readonly token?: string;
  /** A user's name. It may also stand in the address, as `user:password@`. */
  readonly user?: string;
  /** The user's password. */
  readonly password?: string;
  /** The path of a `.creds` file. */
  readonly credentialsFile?: string;
  /** The path of a file that holds an NKey seed. */
  readonly nkeyFile?: string;
  /** The path of the PEM certificate that signed the server's. Implies TLS. */
  readonly caFile?: string;
  /** The path of this client's PEM certificate. Implies TLS. */
  readonly certificateFile?: string;
  /** The path of that certificate's PEM key. */
  readonly keyFile?: string;
}

const CONNECT_MILLISECONDS = 10_000;

function addressesOf(server: string): URL[] {
  return server.split(",").map((text) => {
    const url = URL.parse(text.includes("://") ? text.trim() : `nats://${text.trim()}`);
    const isPlain = url?.hostname && url.pathname.length <= 1 && !url.search && !url.hash;
    // A comma inside a password would turn its first part into a host.
    const isCut = server.includes("@") && !server.split(",")[0].includes("@");
    if (isPlain && !isCut && /^(nats|tls):$/.test(url.protocol)) return url;
    // The text is not shown, since a mistyped address may still hold a password.
    throw new InputError(
      "The server's address must look like nats://host:4222 or tls://host:4222, with special characters in a password percent-encoded.",
    );
  });
}

/** The address without its secrets, for messages. */
export function describeServer({ server }: ConnectionOptions): string {
  return addressesOf(server).map(({ protocol, host }) => `${protocol}//${host}`).join(",");
}

function loginOf(options: ConnectionOptions): { token?: string; user?: string; pass?: string } {
  const [{ username, password }] = addressesOf(options.server);
  const [first, second] = [unescape(username), unescape(password)];
  if (second) return { user: first, pass: second };
  if (first && !options.password) return { token: first };
  const { token, user = first || undefined, password: pass } = options;
  if (token && user) throw new InputError("Give NATS either a token or a user, not both.");
  return { token, user, pass };
}

async function securityOf(options: ConnectionOptions): Promise<NodeConnectionOptions> {
  const { credentialsFile, nkeyFile, caFile, certificateFile, keyFile, server } = options;
  if (!certificateFile !== !keyFile) {
    throw new InputError("A TLS certificate and its key must be given together.");
  }
  const [credentials, seed, ca, cert, key] = await Promise.all(
    [credentialsFile, nkeyFile, caFile, certificateFile, keyFile].map(async (path) =>
      path ? new TextDecoder().decode(await readBytes(path)).trim() : undefined
    ),
  );
  const bytes = (text: string): Uint8Array => new TextEncoder().encode(text);
  const needsTls = caFile || certificateFile ||
    addressesOf(server).some((url) => url.protocol === "tls:");
  return {
    ...(credentials !== undefined &&
      { authenticator: credsAuthenticator(bytes(`${credentials}\n`)) }),
    ...(seed !== undefined && { authenticator: nkeyAuthenticator(bytes(seed)) }),
    ...(needsTls && { tls: { ...(ca && { ca }), ...(cert && { cert, key }) } }),
  };
}

/**
 * When a server refuses a login or a certificate, its reset or TLS alert can arrive after the NATS
 * client has stopped listening, and would end the process as an uncaught error.
 */
function ignoreLateRefusal(event: ErrorEvent): void {
  const { code, syscall, message } = event.error ?? {};
  if ((code === "ECONNRESET" && syscall === "read") || /^received fatal alert/.test(message)) {
    event.preventDefault();
  }
}

/** Connects, or says why not. Once it is up, the connection outlives restarts of the server. */
export async function connect(options: ConnectionOptions, name: string): Promise<NatsConnection> {
  const login = loginOf(options), security = await securityOf(options);
  addEventListener("error", ignoreLateRefusal);
  try {
    return await dial({
      servers: addressesOf(options.server).map(({ host }) => host),
      name: `permuta ${name}`,
      timeout: CONNECT_MILLISECONDS,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 250,
      pingInterval: 20_000,
      noAsyncTraces: true,
      ...login,
      ...security,
    });
  } catch (error) {
    const place = `the NATS server at ${describeServer(options)}`;
    if (error instanceof errors.AuthorizationError) {
      throw new InputError(`Cannot log in to ${place}: the credentials are missing or wrong.`);
    }
    const reason = [login.token, login.pass].reduce<string>(
      (text, secret) => secret ? text.replaceAll(secret, "***") : text,
      (error as Error)?.message || "the connection was closed",
    );
    throw new InputError(`Cannot connect to ${place}: ${reason}.`);
  }
}
