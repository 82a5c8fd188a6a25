import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { runCli, scratchFolder } from "../../../testing/cli.ts";
import { dataPath, testWithData } from "../../../testing/shared.ts";
import { sum } from "../../numeric/arrays.ts";
import { fetchDataSet, loadDataSet, loadNetwork, parseNpy } from "../mod.ts";
import { obtain } from "./store.ts";

/** Answers each request on the loopback address with the raw bytes that `reply` gives. */
function serve(reply) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const server = { url: `http://127.0.0.1:${listener.addr.port}`, requests: 0, reply };
  const running = (async () => {
    for await (const connection of listener) {
      await connection.read(new Uint8Array(4096));
      server.requests++;
      await connection.write(new TextEncoder().encode(server.reply));
      connection.close();
    }
  })();
  server[Symbol.asyncDispose] = () => (listener.close(), running);
  return server;
}

const answer = (body, status = "200 OK", length = body.length) =>
  `HTTP/1.1 ${status}\r\ncontent-length: ${length}\r\nconnection: close\r\n\r\n${body}`;
const BODY = "a,b\n1,2\n";
const entryAt = (url) => ({
  file: "toy/toy.csv",
  url,
  bytes: BODY.length,
  sha256: createHash("sha256").update(BODY).digest("hex"),
});
const placesIn = (scratch, mirror) => ({
  folder: scratch.path("data"),
  cache: scratch.path("cache"),
  mirror,
});

Deno.test("a download is checked, cached, and repeated if the cache is damaged", async () => {
  using scratch = scratchFolder();
  await using server = serve(answer(BODY));
  const get = () => obtain(entryAt(server.url), placesIn(scratch, server.url));
  const { path } = await get();
  await get();
  strictEqual(server.requests, 1);
  Deno.writeTextFileSync(path, "a,b\n1,3\n");
  await get();
  strictEqual(server.requests, 2);
  strictEqual(Deno.readTextFileSync(path), BODY);
});

Deno.test("a failed download names its cause, address and place, and leaves nothing", async () => {
  using scratch = scratchFolder();
  await using server = serve("");
  for (
    const [reply, cause] of [
      [answer("a,b\n1,3\n"), /checksum is wrong/],
      [answer("a,b", "200 OK", BODY.length), /cut/],
      [answer("gone", "404 Not Found"), /answered 404/],
      [answer(BODY + BODY), /longer than/],
      ["", /no connection/],
    ]
  ) {
    server.reply = reply;
    await rejects(
      obtain(entryAt(server.url), placesIn(scratch, server.url)),
      ({ name, message }) => {
        match(message, cause);
        return name === "InputError" && message.includes(server.url) &&
          message.includes(scratch.path("cache"));
      },
    );
    ok(!existsSync(scratch.path("cache")));
  }
});

Deno.test("the data folder comes first, and a wrong file there is refused", async () => {
  using scratch = scratchFolder();
  await using server = serve(answer(BODY));
  const get = () => obtain(entryAt(server.url), placesIn(scratch, server.url));
  Deno.mkdirSync(scratch.path("data/toy"), { recursive: true });
  Deno.writeTextFileSync(scratch.path("data/toy/toy.csv"), BODY);
  strictEqual((await get()).path, scratch.path("data/toy/toy.csv"));
  Deno.writeTextFileSync(scratch.path("data/toy/toy.csv"), "other");
  await rejects(get(), /wrong SHA-256/);
  strictEqual(server.requests, 0);
});

Deno.test("the data command lists the sets and reports a failed fetch", async () => {
  using scratch = scratchFolder();
  await using server = serve(answer("", "404 Not Found"));
  const env = {
    PERMUTA_DATA: scratch.path(),
    PERMUTA_CACHE: scratch.path(),
    PERMUTA_MIRROR: server.url,
  };
  match((await runCli(["data", "list"], { env })).stdout, /^syntren +0\.8 MB +no /m);
  const { code, stderr } = await runCli(["data", "fetch", "sachs"], { env });
  strictEqual(code, 2);
  match(stderr, /^error: Cannot download sachs\/.*404/);
  await rejects(fetchDataSet("sacks", placesIn(scratch, server.url)), /Did you mean "sachs"/);
});

/** Runs a test on the data folder alone: a missing file meets a mirror that has nothing. */
function testLoading(name, file, check) {
  testWithData(name, file, async () => {
    using scratch = scratchFolder();
    await using server = serve(answer("", "404 Not Found"));
    const options = { ...placesIn(scratch, server.url), folder: dataPath("") };
    await check((set) => loadDataSet(set, options), options);
  });
}

const shape = (table) => [table.rowCount, table.columns.length];

testLoading("tables and truths have their published shapes", "sachs/DAG1.npy", async (load) => {
  const sachs = await load("sachs"),
    full = await load("sachs-full"),
    syntren = await load("syntren");
  const published = parseNpy(Deno.readFileSync(dataPath("sachs/data1.npy"))).values;
  deepStrictEqual(sachs.table.toRecords().flatMap(Object.values), [...published]);
  ok(sachs.truth.edges.some(({ from, to }) => from === "Raf" && to === "Mek"));
  deepStrictEqual([sachs, full, ...syntren].map(({ truth }) => truth.edges.length), [
    17,
    20,
    24,
    22,
    26,
    34,
    23,
    22,
    20,
    19,
    23,
    22,
  ]);
  const adult = await load("adult"),
    macro = await load("macro"),
    cells = await load("single-cell-mdc");
  deepStrictEqual(adult.test.column("income").labels, ["<=50K", ">50K"]);
  const tables = [
    full.conditions,
    adult.train,
    adult.test,
    ...Object.values(macro),
    cells.table,
    await load("snp805"),
  ];
  deepStrictEqual(tables.map(shape), [
    [7466, 9],
    [32561, 15],
    [16281, 15],
    [468, 6],
    [203, 14],
    [193, 7],
    [383, 821],
    [5008, 805],
  ]);
  strictEqual(
    (await load("mushroom")).column("stalk-root").codes.filter((code) => code < 0).length,
    2480,
  );
  const patterns = (await load("copula")).high.toRecords().map((row) =>
    Object.values(row).join("")
  );
  deepStrictEqual([...new Set(patterns)].sort(), ["0000", "1010", "1110", "1111"]);
});

testLoading("pictures have their published brightness", "mnist/mnist_batch_0.png", async (load) => {
  const brightness = ({ pixels }, top) => (sum(pixels) / pixels.length / top).toFixed(4);
  const mnist = await load("mnist"),
    binary = await load("mnist-binarized"),
    fashion = await load("fashion-mnist");
  deepStrictEqual([brightness(mnist.train, 255), brightness(mnist.test, 255)], [
    "0.1307",
    "0.1325",
  ]);
  deepStrictEqual([...mnist.train.labels.subarray(0, 5)], [5, 0, 4, 1, 9]);
  for (const part of Object.values(binary)) ok(Math.abs(brightness(part, 1) - 0.131) < 0.003);
  deepStrictEqual([fashion.train.count, fashion.test.pixels.length, fashion.classes.length], [
    6000,
    784000,
    10,
  ]);
  ok(fashion.train.labels instanceof Uint8Array);
});

testLoading("networks have their published sizes", "bnlearn/asia.bif.gz", async (_, options) => {
  const sizes = {
    asia: [8, 8],
    sachs: [11, 17],
    child: [20, 25],
    insurance: [27, 52],
    alarm: [37, 46],
    barley: [48, 84],
    hailfinder: [56, 66],
    hepar2: [70, 123],
    win95pts: [76, 112],
    andes: [223, 338],
    pigs: [441, 592],
  };
  for (const [name, size] of Object.entries(sizes)) {
    const { variables, edges } = await loadNetwork(name, options);
    deepStrictEqual([variables.length, edges.length], size);
  }
});
