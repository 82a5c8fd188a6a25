import { checkNumber, indexOfName } from "../../base/errors.ts";
import { chainSource, type OrderSource } from "./chain.ts";
import type { OrderLaw } from "./order_law.ts";
import { bestSource } from "./sources.ts";

/**
 * How orders are drawn. `"auto"` draws independently wherever the precedence allows it, and runs
 * `"chain"` on the rest. `"swaps"` is the paper's chain, of adjacent swaps alone.
 */
export type SamplerName = "auto" | "chain" | "swaps";

/** How to draw orders. A chain's step is one swap under `"swaps"`, else one round of all moves. */
export interface SamplerOptions {
  /** Default `"auto"`. */
  readonly sampler?: SamplerName;
  /** Steps before a chain's first order. Default 64, or 100,000 under `"swaps"`. */
  readonly burnIn?: number;
  /** Steps between orders. Default 1, or 10,000 under `"swaps"`. */
  readonly thinning?: number;
  /** Default 0. */
  readonly seed?: number;
}

/** A source of orders with its pace. */
export interface Sampler {
  readonly source: OrderSource;
  readonly burnIn: number;
  readonly thinning: number;
}

const SAMPLERS: readonly SamplerName[] = ["auto", "chain", "swaps"];

/** Checks the options and prepares the sampler that they ask for. */
export function samplerOf(law: OrderLaw, options: SamplerOptions): Sampler {
  const { sampler = "auto" } = options, swapsOnly = sampler === "swaps";
  const { burnIn = swapsOnly ? 100_000 : 64, thinning = swapsOnly ? 10_000 : 1 } = options;
  indexOfName("sampler", sampler, SAMPLERS);
  checkNumber("burnIn", burnIn, { integer: true, min: 0 });
  checkNumber("thinning", thinning, { integer: true, min: 1 });
  const source = sampler === "auto" ? bestSource(law) : chainSource(law, swapsOnly);
  return { source, burnIn: source.independent ? 0 : burnIn, thinning };
}
