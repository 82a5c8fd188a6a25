import { deepStrictEqual, rejects, throws } from "node:assert";
import { Buffer } from "node:buffer";
import { zipSync } from "fflate";
import { parseIdx, parseNpy, parseNpz, parseTable } from "./mod.ts";

function npy(type, shape, isFortran, bytes) {
  const header = `{'descr': '${type}', 'fortran_order': ${
    isFortran ? "True" : "False"
  }, 'shape': (${shape}), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1"),
    Buffer.from(bytes),
  ]);
}

Deno.test("arrays are read in either memory order and byte order", () => {
  const values = (...given) => [...parseNpy(npy(...given)).values];
  deepStrictEqual(values("|u1", "2L, 3L", true, [1, 4, 2, 5, 3, 6]), [1, 2, 3, 4, 5, 6]);
  deepStrictEqual(values("|u1", "2, 2, 2", true, [0, 4, 2, 6, 1, 5, 3, 7]), [
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
  ]);
  deepStrictEqual(values(">i2", "2,", false, [255, 254, 1, 0]), [-2, 256]);
  deepStrictEqual(values("<f4", "", false, Float32Array.of(0.5).buffer), [0.5]);
  deepStrictEqual(values("<U2", "2,", false, Uint32Array.of(97, 0, 0x1f600, 98).buffer), [
    "a",
    "😀b",
  ]);
});

Deno.test("pickles and short files are refused", async () => {
  throws(() => parseNpy(npy("|O", "1,", false, [0])), /pickled/);
  throws(() => parseNpy(npy("<f8", "99999999999,", false, [0])), /cut short/);
  await rejects(parseIdx(Uint8Array.of(0, 0, 8, 1, 0, 0, 0, 2, 7)), /needs 2 bytes/);
});

Deno.test("an archive gives its arrays, and a table of the chosen one", async () => {
  const archive = zipSync({
    "x.npy": npy("|u1", "1, 2", false, [1, 2]),
    "y.npy": npy("|u1", "1,", false, [3]),
  });
  deepStrictEqual((await parseNpz(archive)).y, { shape: [1], values: Uint8Array.of(3) });
  await rejects(parseTable(archive), /"x", "y".*--sheet/);
  deepStrictEqual((await parseTable(archive, { sheet: "x" })).toRecords(), [{ x0: 1, x1: 2 }]);
});
