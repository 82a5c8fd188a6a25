import { simulate, type Simulation } from "./simulate.ts";

const EFFECTS: readonly (readonly [from: string, to: string, weight: number])[] = [
  ["altitude", "temperature", -0.9],
  ["sunshine", "temperature", 0.7],
  ["rainfall", "soil_moisture", 0.9],
  ["temperature", "soil_moisture", -0.5],
  ["farm_budget", "fertiliser", 0.8],
  ["temperature", "pests", 0.6],
  ["soil_moisture", "harvest", 0.7],
  ["fertiliser", "harvest", 0.6],
  ["sunshine", "harvest", 0.8],
  ["pests", "harvest", -0.5],
];

/**
 * A simulated survey of 2,000 farms, for trying things out. The equations are linear with Gaussian
 * noise, and the direction of one edge, `farm_budget -> fertiliser`, cannot be told from the data.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * ok(farmExample().table.names.includes("harvest"));
 * ```
 */
export function farmExample(): Simulation {
  const variables = [...new Set(EFFECTS.flatMap(([from, to]) => [from, to]))];
  const edges = EFFECTS.map(([from, to, weight]) => ({ from, to, weight }));
  return simulate({ graph: { variables, edges }, rows: 2000, standardise: false });
}
