import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { threadCount } from "../base/threads.ts";
import { experimentScripts } from "../runner/experiment.ts";
import { examples, numberFlag } from "../base/flags.ts";
import { connectionOf, natsFlags } from "../runner/nats/flags.ts";

interface Flags {
  readonly threads?: number;
  readonly experiments?: string;
  readonly idleExit?: number;
}

/** A checkout has its experiments beside `cli.ts`; an installed package has none. */
function ownExperiments(): string | undefined {
  const folder = new URL("experiments", Deno.mainModule);
  return folder.protocol === "file:" && existsSync(folder) ? fileURLToPath(folder) : undefined;
}

async function runWorker(flags: Flags): Promise<void> {
  const server = connectionOf(flags);
  if (!server) throw new InputError("A worker needs --server, such as nats://localhost:4222.");
  const experiments = flags.experiments === undefined
    ? ownExperiments()
    : resolve(flags.experiments);
  // A mistyped folder should show now, not when the first run is refused.
  if (experiments) experimentScripts(experiments);
  const { work } = await import("../runner/nats/work.ts");
  const controller = new AbortController(), stop = (): void => controller.abort();
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  await work(server, {
    threads: threadCount(flags.threads),
    experiments,
    idleSeconds: flags.idleExit,
    signal: controller.signal,
    log: (message) => console.error("%s", message),
  }).finally(() => signals.forEach((signal) => Deno.removeSignalListener(signal, stop)));
  // Deno cannot interrupt a thread that never yields, and would wait for it.
  Deno.exit(0);
}

/** Adds the `worker` command. */
export function register(program: Command): void {
  const command = program.command("worker")
    .description("run experiment trials and bootstrap resamples from a NATS work queue")
    .addOption(
      numberFlag("--threads <n>", "tasks at a time (default: one per core)", {
        integer: true,
        min: 1,
      }),
    )
    .option("--experiments <folder>", "the scripts that it may run (default: the checkout's)")
    .addOption(
      numberFlag("--idle-exit <seconds>", "end after so long without a task", { above: 0 }),
    )
    .addHelpText("after", examples("worker --server nats://head:4222 --idle-exit 600"))
    .action(runWorker);
  for (const flag of natsFlags("the NATS server, with JetStream")) command.addOption(flag);
}
