import { ok } from "node:assert";
import { studentReach } from "./student.ts";

Deno.test("the Student interval matches its closed forms, and the normal one in the limit", async () => {
  for (const level of [0.01, 0.5, 0.95, 0.9999]) {
    const reach = await studentReach(level);
    ok(Math.abs(reach(1) / Math.tan(Math.PI * level / 2) - 1) < 1e-9);
    ok(Math.abs(reach(2) / (level * Math.sqrt(2 / (1 - level * level))) - 1) < 1e-9);
  }
  ok(Math.abs((await studentReach(0.95))(1e7) - 1.959964) < 1e-5);
});
