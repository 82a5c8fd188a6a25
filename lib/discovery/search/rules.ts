import { parentsFromArcs, topologicalOrder } from "../../graph/dag.ts";
import { precedenceOf } from "../knowledge.ts";
import type { Constraints } from "../method.ts";

/** What background knowledge and the limit on parents allow a search to do. */
export class Rules {
  readonly maxParents: number;
  /** The required parents of each node. */
  readonly required: readonly (readonly number[])[];
  /** The nodes that must stand before each node. */
  readonly precedence: readonly (readonly number[])[];
  readonly #constraints: Constraints | undefined;

  constructor(size: number, constraints: Constraints | undefined, maxParents: number | null) {
    this.#constraints = constraints;
    this.maxParents = maxParents ?? size;
    this.required = parentsFromArcs(size, constraints?.required ?? []);
    this.precedence = constraints ? precedenceOf(constraints, size) : this.required;
  }

  allows(from: number, to: number): boolean {
    return this.#constraints === undefined ||
      this.#constraints.forbidden[from * this.required.length + to] === 0;
  }

  requires(from: number, to: number): boolean {
    return this.#constraints !== undefined && this.required[to].includes(from);
  }

  /** Whether `first` must stay before `second` in the order. */
  holdsBefore(first: number, second: number): boolean {
    if (this.#constraints === undefined) return false;
    const { tiers } = this.#constraints;
    return this.requires(first, second) ||
      (tiers !== undefined && tiers[first] >= 0 && tiers[first] < tiers[second]);
  }

  /** The order nearest to `preferred` that the knowledge allows. */
  conform(preferred: readonly number[]): number[] {
    return topologicalOrder(this.precedence, preferred);
  }
}
