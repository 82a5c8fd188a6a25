import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import * as v from "valibot";
import { startNats, testWithNats } from "../../../testing/nats.ts";
import { InputError } from "../../base/errors.ts";
import { connect } from "./connection.ts";
import { answer, request, SilenceError } from "./messages.ts";

const VECTOR = v.strictObject({ values: v.instance(Float64Array) });

async function withConnection(work) {
  await using server = await startNats({ maxPayload: 2048 });
  const connection = await connect({ server: server.url }, "test");
  await work(connection).finally(() => connection.close());
}

testWithNats(
  "messages of any size round the payload limit arrive exactly, side by side",
  () =>
    withConnection(async (connection) => {
      using _ = answer(
        connection,
        "negate",
        VECTOR,
        ({ values }) => ({ values: values.map((x) => -x) }),
      );
      const sizes = [0, 1, 20_000, ...Array.from({ length: 30 }, (_, i) => 220 + i)];
      const traffic = { sent: 0, received: 0 };
      await Promise.all(sizes.map(async (length) => {
        const values = Float64Array.from({ length }, (_, i) => Math.sin(i + length));
        const reply = await request(connection, "negate", { values }, VECTOR, { traffic });
        deepStrictEqual(reply.values, values.map((x) => -x));
      }));
      ok(traffic.sent > 8 * 20_000 && traffic.received > 8 * 20_000);
    }),
);

testWithNats(
  "invalid messages are refused in both directions, and the service lives on",
  () =>
    withConnection(async (connection) => {
      let calls = 0;
      using _ = answer(connection, "count", VECTOR, ({ values }) => {
        if (values.length === 0) throw new InputError("Nothing to count.");
        return ++calls;
      });
      const ask = (values, schema = v.number()) => request(connection, "count", { values }, schema);
      await rejects(ask("private"), /: A message is not valid: "values" should be Float64Array\.$/);
      await connection.request("count", "not our encoding");
      await rejects(ask(new Float64Array(0)), InputError);
      await rejects(ask(new Float64Array(1), v.string()), /it should be string/);
      strictEqual(await ask(new Float64Array(1)), 2);
    }),
);

testWithNats(
  "a request ends when nobody listens, nobody answers or it is aborted",
  () =>
    withConnection(async (connection) => {
      await rejects(request(connection, "void", 1, v.number()), /SilenceError: Nobody listens/);
      using _ = answer(connection, "mute", v.number(), () => new Promise(() => {}));
      await rejects(request(connection, "mute", 1, v.number(), { timeout: 0.05 }), SilenceError);
      const stop = new AbortController();
      const asked = request(connection, "mute", 1, v.number(), { signal: stop.signal });
      stop.abort(new Error("enough"));
      await rejects(asked, /enough/);
    }),
);
