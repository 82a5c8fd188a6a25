import { softThreshold } from "../../numeric/lasso.ts";

/** Zhang's minimax concave penalty: slope `lambda` at 0, flat beyond `gamma * lambda`. */
export interface Mcp {
  readonly lambda: number;
  readonly gamma: number;
}

/** The penalty on one value. */
export function mcpValue(value: number, { lambda, gamma }: Mcp): number {
  const size = Math.min(Math.abs(value), gamma * lambda);
  return size * (lambda - size / (2 * gamma));
}

/** The `u` that minimises `step * mcp(u) + (u - value)² / 2`; 0 in a tie. */
export function mcpProximal(value: number, step: number, { lambda, gamma }: Mcp): number {
  if (step >= gamma) return Math.abs(value) > lambda * Math.sqrt(step * gamma) ? value : 0;
  if (Math.abs(value) >= gamma * lambda) return value;
  return softThreshold(value, step * lambda) / (1 - step / gamma);
}
