import { deepStrictEqual } from "node:assert";
import { publicApi, SNAPSHOT } from "./public_api.ts";

Deno.test("nothing that was promised is gone, and nothing is promised by accident", async () => {
  const promised = new Set(Deno.readTextFileSync(SNAPSHOT).trim().split("\n")),
    present = new Set(await publicApi());
  deepStrictEqual([...promised.difference(present)], []);
  const added = [...present.difference(promised)];
  deepStrictEqual(
    added,
    [],
    `To promise these for good, run \`deno task api\`:\n${added.join("\n")}`,
  );
});
