// `deno task bench:check`. See docs/benchmarks.md.
import { InputError } from "../../lib/base/errors.ts";
import { numberFlag } from "../../lib/base/flags.ts";
import { describeHardware } from "../../lib/runner/machine.ts";
import { runCommand } from "../../lib/runner/run_command.ts";
import { filesFor } from "../harness.ts";
import { baselineCommand, type Flags, readBaseline } from "./baseline.ts";
import { type Costs, measureFile } from "./measure.ts";

/** A benchmark is accused only if it is slow in this many processes in a row. */
const ATTEMPTS = 4;

/** Each benchmark's least cost, as a multiple of its baseline; NaN where it has none. */
async function slowdownsOf(
  file: string,
  pattern: string | undefined,
  recorded: Costs,
  tolerance: number,
): Promise<Map<string, number>> {
  const slowdowns = new Map<string, number>();
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    for (const [id, { ratio }] of Object.entries(await measureFile(file, pattern))) {
      slowdowns.set(id, Math.min(slowdowns.get(id) ?? Infinity, ratio / recorded[id]?.ratio));
    }
    // The same selection runs again, since earlier benchmarks shape how later ones are compiled.
    if (!slowdowns.values().some((slowdown) => slowdown > tolerance)) break;
  }
  return slowdowns;
}

async function check(
  pattern: string | undefined,
  flags: Flags & { tolerance: number },
): Promise<void> {
  const { costs, hardware } = await readBaseline(flags.baseline), { tolerance } = flags;
  if (hardware !== describeHardware()) {
    console.error(
      "warning: the baseline is from another machine (%s); ratios carry over only roughly.",
      hardware,
    );
  }
  let compared = 0, slower = 0;
  for (const file of filesFor(pattern, flags.folder)) {
    for (const [id, slowdown] of await slowdownsOf(file, pattern, costs, tolerance)) {
      if (Number.isNaN(slowdown)) {
        console.log("new           %s", id);
        continue;
      }
      compared++;
      if (slowdown > tolerance) slower++;
      console.log(
        "%s %sx  %s",
        slowdown > tolerance ? "SLOWER" : "ok    ",
        slowdown.toFixed(2),
        id,
      );
    }
  }
  if (compared === 0) throw new InputError("No benchmark that matches has a baseline.");
  console.log("%d of %d benchmarks are slower than their baseline.", slower, compared);
  if (slower > 0) Deno.exitCode = 1;
}

await runCommand(
  baselineCommand(
    "bench:check",
    "Compares the benchmarks with their baseline; exits with 1 on a slowdown.",
  )
    // Halfway, as a ratio, between no change and twice the time.
    .addOption(
      numberFlag("--tolerance <factor>", "the largest slowdown to pass", { min: 1 }).default(1.4),
    )
    .action(check),
);
