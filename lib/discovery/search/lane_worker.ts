import { Control } from "../../base/control.ts";
import { serve } from "../../base/threads.ts";
import { buildScore } from "../scores/recipes.ts";
import { type Lane, runLane } from "./kicks.ts";
import type { LaneSetup } from "./lane_pool.ts";
import { Ordering } from "./ordering.ts";
import { Rules } from "./rules.ts";

let ordering: Ordering;

serve(async (request: LaneSetup | Lane) => {
  if ("nodes" in request) return await runLane(ordering, request, new Control());
  const score = await buildScore(request.recipe);
  ordering = new Ordering(
    score,
    new Rules(score.size, request.constraints, request.maxParents),
    request.threads,
  );
  return undefined;
});
