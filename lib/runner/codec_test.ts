import { deepStrictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { decode, encode } from "./codec.ts";

Deno.test("plain data and typed arrays come back exactly", () => {
  const key = fc.oneof(
    fc.string(),
    fc.constantFrom("\0", "\0\0", "constructor", "__proto__", "toJSON"),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.double(),
      fc.string({ unit: "binary" }),
      fc.constantFrom(null, true, -0, NaN, -Infinity),
      fc.float64Array().map((values) => values.subarray(1)),
      fc.float32Array(),
      fc.uint8Array(),
      fc.int32Array(),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }));
  fc.assert(fc.property(value, (data) => deepStrictEqual(decode(encode(data)), data)), {
    seed: 1,
    numRuns: 300,
  });
});

Deno.test("what would be lost is refused, and so are bytes that are cut short", () => {
  throws(() => encode({ names: new Map() }), /Cannot encode a Map/);
  const bytes = encode({ values: new Float64Array(3) });
  for (let length = 0; length < bytes.length; length++) {
    throws(() => decode(bytes.subarray(0, length)));
  }
});
