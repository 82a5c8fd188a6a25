import type { Control } from "../base/control.ts";
import { displayable } from "../base/display.ts";
import { consensusOf, type PairTally, tallyPairs } from "./consensus.ts";
import type { Structure, Study } from "./learn.ts";
import { namedEdges } from "./named_edges.ts";
import type { ResampleJob, ResampleOutcome } from "./resample.ts";
import { threadRunner } from "./resample_threads.ts";
import type { BootstrapSummary, DiscoveredEdge, EdgeFrequency } from "./result.ts";

/**
 * Learns from resamples 0 to `count` - 1 of a job, in any order and place, and reports each as it
 * ends. It resolves when all are reported, or soon after `signal` aborts.
 */
export type ResampleRunner = (
  job: ResampleJob,
  count: number,
  report: (index: number, outcome: ResampleOutcome) => void,
  signal: AbortSignal,
) => Promise<void>;

interface BootstrapRun {
  readonly resamples: number;
  readonly threads: number;
  readonly control: Control;
  /** The order found on all rows, which settles directions that the resamples leave open. */
  readonly order: readonly number[];
  readonly runner?: ResampleRunner;
  warn(message: string): void;
}

const POLL_MILLISECONDS = 50;

async function collectOutcomes(job: ResampleJob, run: BootstrapRun): Promise<ResampleOutcome[]> {
  const { resamples, control, runner = threadRunner(run.threads) } = run;
  if (control.shouldStop()) return [];
  const outcomes = new Map<number, ResampleOutcome>(), stop = new AbortController();
  const poll = setInterval(() => {
    control.report("bootstrap", outcomes.size, resamples);
    if (control.shouldStop()) stop.abort();
  }, POLL_MILLISECONDS);
  try {
    await runner(job, resamples, (index, outcome) => outcomes.set(index, outcome), stop.signal);
  } finally {
    clearInterval(poll);
  }
  return [...outcomes.values()];
}

function frequenciesOf(
  pairs: readonly PairTally[],
  names: readonly string[],
  total: number,
): EdgeFrequency[] {
  return pairs.map(({ from, to, forward, backward, undirected }) => ({
    from: names[from],
    to: names[to],
    adjacent: (forward + backward + undirected) / total,
    forward: forward / total,
    backward: backward / total,
    undirected: undirected / total,
  }));
}

/** The edges with how often each, and its direction, came up in the resamples. */
export function withConfidence(
  edges: readonly DiscoveredEdge[],
  frequencies: readonly EdgeFrequency[],
): DiscoveredEdge[] {
  const shares = new Map<string, [adjacent: number, directed: number]>();
  for (const { from, to, adjacent, forward, backward } of frequencies) {
    shares.set(JSON.stringify([from, to]), [adjacent, forward]);
    shares.set(JSON.stringify([to, from]), [adjacent, backward]);
  }
  return edges.map((edge) => {
    const [confidence, directionConfidence] = shares.get(JSON.stringify([edge.from, edge.to])) ??
      [0, 0];
    return { ...edge, confidence, directionConfidence };
  });
}

/** Repeats a method on resampled rows. Undefined if it was stopped before any resample ended. */
export async function bootstrap(
  study: Study,
  task: Pick<ResampleJob, "method" | "settings" | "seed">,
  run: BootstrapRun,
): Promise<{ summary: BootstrapSummary; consensus: Structure } | undefined> {
  const { table, constraints, masks } = study;
  const outcomes = await collectOutcomes({
    ...task,
    columns: table.columns,
    constraints,
    masks: [...masks],
  }, run);
  const resamples = outcomes.length;
  if (resamples < run.resamples) {
    run.warn(`The bootstrap was cut short after ${resamples} of ${run.resamples} resamples.`);
  }
  if (resamples === 0) return undefined;
  const pairs = tallyPairs(outcomes, run.order);
  const frequencies = frequenciesOf(pairs, table.names, resamples);
  const consensus = consensusOf(study, pairs, resamples, run.order);
  const edges = withConfidence(namedEdges(study, consensus), frequencies);
  const graph = displayable("graph", { variables: [...table.names], edges });
  return { summary: { resamples, frequencies, consensus: graph }, consensus };
}
