import { Control } from "../base/control.ts";
import { resolveSettings } from "../base/settings.ts";
import { type Column, Table } from "../data/table.ts";
import { Random } from "../numeric/random.ts";
import { takeMaskRows } from "./interventions.ts";
import { learnStructure } from "./learn.ts";
import { loadMethod } from "./methods.ts";

/** All that a thread or machine needs to learn from any resample: plain data and typed arrays. */
export interface ResampleJob {
  /** The table, without gaps. */
  readonly columns: readonly Column[];
  /** Knowledge by column number; `forbidden[from * columns + to]` is 1 for a forbidden edge. */
  readonly constraints?: {
    readonly forbidden: Uint8Array;
    readonly required: readonly (readonly [number, number])[];
    readonly tiers?: Int32Array;
  };
  /** Each intervened variable, with 1 in the rows where it was set. */
  readonly masks: readonly (readonly [string, Uint8Array])[];
  /** The method's name. */
  readonly method: string;
  /** The method's settings. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The seed of the whole bootstrap. */
  readonly seed: number;
}

/** The graph of one resample, as pairs of column numbers. */
export interface ResampleOutcome {
  /** Edges with a determined direction. */
  readonly directed: readonly (readonly [number, number])[];
  /** The other edges. */
  readonly undirected: readonly (readonly [number, number])[];
}

/** Draws rows with replacement within each experimental condition, which so keeps its size. */
function drawRows({ columns, masks }: ResampleJob, random: Random): number[] {
  const rows = Array.from({ length: new Table(columns).rowCount }, (_, row) => row);
  const conditions = masks.length === 0
    ? [rows]
    : [...Map.groupBy(rows, (row) => masks.map(([, mask]) => mask[row]).join("")).values()];
  return conditions.flatMap((group) => group.map(() => group[random.integer(group.length)])).sort((
    a,
    b,
  ) => a - b);
}

/** Learns from resample number `index`. The outcome depends on the job and the index alone. */
export async function learnResample(
  job: ResampleJob,
  index: number,
  control: Control = new Control(),
): Promise<ResampleOutcome> {
  const random = new Random(job.seed, "resample", index), rows = drawRows(job, random);
  const method = await loadMethod(job.method);
  const { marks } = await learnStructure({
    table: new Table(job.columns).takeRows(rows),
    constraints: job.constraints,
    masks: takeMaskRows(new Map(job.masks), rows),
  }, {
    method,
    settings: resolveSettings(job.method, method.settings, job.settings),
    seed: random.seed(),
    threads: 1,
    control,
    warn() {},
  });
  return { directed: marks.directedArcs(), undirected: marks.undirectedArcs() };
}
