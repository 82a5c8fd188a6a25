import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** The work to time. It may be async, and is called many times on the same inputs. */
export type Work = () => unknown;

/** Builds the inputs, untimed and only when needed, and returns the work. */
export type Prepare = () => Work | Promise<Work>;

/** Options of {@linkcode bench}. */
export interface BenchOptions {
  /** Benchmarks of one group are compared with each other. */
  readonly group?: string;
  /** Marks the group's peer or naive version, which the regression check leaves out. */
  readonly baseline?: boolean;
}

/** What a long workload should stay under. */
export interface Goal {
  readonly seconds?: number;
  /** Peak resident memory of the whole process. */
  readonly megabytes?: number;
}

/** A registered benchmark or target. */
export interface Workload extends BenchOptions {
  /** Unique in the project: the file's name, the group and the name. */
  readonly id: string;
  readonly prepare: Prepare;
  /** Present for a target. */
  readonly goal?: Goal;
}

const registered: Workload[] = [];

/** Results land here, so that the compiler cannot drop the work behind them. */
export const sink: { value?: unknown } = {};

/** Registers a benchmark with `deno bench`, the quick check and the regression check. */
export function bench(name: string, options: BenchOptions, prepare: Prepare): void {
  registered.push({ id: options.group ? `${options.group}: ${name}` : name, ...options, prepare });
  let work: Work | undefined;
  Deno.bench({
    name,
    ...options,
    // The first call, which prepares, falls in the warm-up and is not measured.
    async fn(): Promise<void> {
      sink.value = (work ??= await prepare())();
      if (sink.value instanceof Promise) await sink.value;
    },
  });
}

/** Registers a long workload, which only `targets.ts` runs. Text that it returns is printed. */
export function target(name: string, goal: Goal, prepare: Prepare): void {
  registered.push({ id: name, goal, prepare });
}

/** The `*_bench.ts` files of a folder. */
export function benchFiles(folder: string = import.meta.dirname!): string[] {
  return [...Deno.readDirSync(folder)].map(({ name }) => resolve(folder, name))
    .filter((path) => path.endsWith("_bench.ts")).sort();
}

/** The name of a file's subject: `graph` for `graph_bench.ts`. */
export function subjectOf(file: string): string {
  return basename(file, "_bench.ts");
}

/** Imports a file and returns its workloads whose id matches the pattern. Call it once per file. */
export async function loadWorkloads(file: string, pattern = ""): Promise<Workload[]> {
  await import(pathToFileURL(file).href);
  return registered.splice(0)
    .map((workload) => ({ ...workload, id: `${subjectOf(file)}/${workload.id}` }))
    .filter(({ id }) => new RegExp(pattern, "i").test(id));
}

/** The files that can hold a match: a pattern such as `graph/sid` spares loading the others. */
export function filesFor(pattern = "", folder?: string): string[] {
  const files = benchFiles(folder), subject = pattern.match(/^([\w-]+)\/[^|]*$/)?.[1];
  const named = files.filter((file) => subjectOf(file) === subject);
  return named.length > 0 ? named : files;
}
