import { Control, type RunOptions } from "../base/control.ts";
import { displayable } from "../base/display.ts";
import { checkNumber, indexOfName, InputError, listNames } from "../base/errors.ts";
import { resolveSettings } from "../base/settings.ts";
import { threadCount } from "../base/threads.ts";
import { type CleanOptions, cleanTable } from "../data/clean.ts";
import { type TableLike, toTable } from "../data/to_table.ts";
import { bootstrap, type ResampleRunner, withConfidence } from "./bootstrap.ts";
import { type Interventions, splitInterventions, takeMaskRows } from "./interventions.ts";
import { constraintsOf, type Knowledge, withoutVariables } from "./knowledge.ts";
import { learnStructure, type Study } from "./learn.ts";
import type { Method } from "./method.ts";
import { loadMethod, type MethodName } from "./methods.ts";
import { namedEdges } from "./named_edges.ts";
import type { Discovery } from "./result.ts";
import type { ScoreName } from "./scores/settings.ts";

/** Options of {@linkcode discover}. */
export interface DiscoverOptions extends RunOptions {
  /** Default: `"auto"`. */
  readonly method?: MethodName;
  /** Short for `settings: { score }`. */
  readonly score?: ScoreName;
  /** The method's own settings, by name. `permuta methods NAME` lists them. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Tiers, required and forbidden edges. */
  readonly knowledge?: Knowledge;
  /** Which rows had which variable set. */
  readonly interventions?: Interventions;
  /** What to do about missing values. Default: `"auto"`. */
  readonly missing?: CleanOptions["missing"];
  /** The number of resamples behind each edge's `confidence`. Default: 0. */
  readonly bootstrap?: number;
  /** Whether the result's edges are the bootstrap's consensus, not those of all rows. Default: false. */
  readonly consensus?: boolean;
  /** Runs the resamples somewhere else, such as on a cluster. Default: threads. */
  readonly resampleRunner?: ResampleRunner;
  /** Default: 0. */
  readonly seed?: number;
  /** The result does not depend on it. Default: one per core. */
  readonly threads?: number;
}

const OPTION_NAMES: readonly (keyof DiscoverOptions)[] = [
  "method",
  "score",
  "settings",
  "knowledge",
  "interventions",
  "missing",
  "bootstrap",
  "consensus",
  "resampleRunner",
  "seed",
  "threads",
  "signal",
  "onProgress",
  "timeLimit",
];
const MIN_ROWS = 4;

function checkSupport(
  name: string,
  method: Method<unknown>,
  { table, constraints, masks }: Study,
): void {
  const categorical = table.columns.filter(({ kind }) => kind === "categorical").map(({ name }) =>
    name
  );
  const refuse = (what: string): never => {
    throw new InputError(
      `Method ${name} cannot ${what}. Use method auto${
        categorical.length > 0 ? "" : " or search"
      }.`,
    );
  };
  if (categorical.length > 0 && !method.handles.includes("categories")) {
    refuse(`use categorical columns (${listNames(categorical)})`);
  }
  if (constraints && !method.handles.includes("knowledge")) refuse("honour background knowledge");
  if (masks.size > 0 && !method.handles.includes("interventions")) refuse("use interventions");
}

function prepareStudy(
  data: TableLike,
  name: string,
  method: Method<unknown>,
  options: DiscoverOptions,
): Study {
  const { knowledge, interventions, missing, seed } = options;
  const given = splitInterventions(toTable(data), interventions);
  const checkWidth = (width: number, slack: number): void => {
    if (width <= method.maxVariables + slack) return;
    throw new InputError(
      `Method ${name} takes at most ${method.maxVariables} variables; found ${width}. Choose fewer columns or another method.`,
    );
  };
  // Cleaning may set a few columns aside, but a far too wide table is refused before that work.
  checkWidth(given.table.columns.length, 100);
  const { table, rows } = cleanTable(given.table, { missing, seed });
  checkWidth(table.columns.length, 0);
  if (table.columns.length < 2 || table.rowCount < MIN_ROWS) {
    throw new InputError([
      `A graph needs at least 2 usable columns and ${MIN_ROWS} rows; found ${table.columns.length} and ${table.rowCount}.`,
      ...table.warnings,
    ].join(" "));
  }
  const setAside = given.table.names.filter((name) => !table.names.includes(name));
  const constraints = knowledge === undefined
    ? undefined
    : constraintsOf(withoutVariables(knowledge, setAside), table.names);
  const study = { table, constraints, masks: takeMaskRows(given.masks, rows) };
  checkSupport(name, method, study);
  return study;
}

/**
 * Learns a causal order and graph from a table.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { compare, simulate } from "@permuta/permuta";
 *
 * const { table, truth } = simulate({ variables: 8, rows: 5000 });
 * const result = await discover(table);
 * strictEqual(compare(truth, result).cpdagShd, 0);
 * ```
 */
export async function discover(data: TableLike, options: DiscoverOptions = {}): Promise<Discovery> {
  for (const option of Object.keys(options)) indexOfName("option", option, OPTION_NAMES);
  const { method: name = "auto", score, seed = 0, bootstrap: resamples = 0, consensus = false } =
    options;
  checkNumber("seed", seed, { integer: true });
  checkNumber("bootstrap", resamples, { integer: true, min: 0, max: 1e6 });
  if (consensus && resamples === 0) {
    throw new InputError("A consensus graph needs bootstrap resamples.");
  }
  const method = await loadMethod(name);
  const settings = resolveSettings(name, method.settings, {
    ...options.settings,
    ...(score && { score }),
  }) as Record<string, unknown>;

  const started = performance.now(), control = new Control(options);
  const study = prepareStudy(data, name, method, options), { table } = study;
  const warnings = [...table.warnings],
    warn = (message: string): void => void warnings.push(message);
  const threads = threadCount(options.threads);
  const structure = await learnStructure(study, { method, settings, seed, threads, control, warn });
  if (control.reason) {
    const cause = control.reason === "signal" ? "was stopped" : "ran out of time";
    warn(`The search ${cause}; this is the best graph found until then.`);
  }
  const resampled = resamples === 0 ? undefined : await bootstrap(
    study,
    { method: name, settings: { ...settings, ...structure.resampling }, seed },
    { resamples, threads, control, warn, order: structure.order, runner: options.resampleRunner },
  );
  const shown = consensus && resampled ? resampled.consensus : structure;
  const edges = namedEdges(study, shown), { explanation, details } = structure;
  return displayable<Discovery>("graph", {
    schemaVersion: 1,
    method: name,
    options: settings,
    seed,
    variables: [...table.names],
    order: shown.order.map((node) => table.names[node]),
    edges: resampled ? withConfidence(edges, resampled.summary.frequencies) : edges,
    warnings,
    seconds: (performance.now() - started) / 1000,
    rows: table.rowCount,
    assumptions: structure.assumptions ?? method.assumptions,
    ...(explanation && { explanation }),
    ...(control.reason && { stopped: control.reason }),
    ...(details && { details }),
    ...(resampled && { bootstrap: resampled.summary }),
  });
}
