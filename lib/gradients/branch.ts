import { InputError } from "../base/errors.ts";
import { argMax, sum } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";
import type { Prefix } from "./model.ts";

/** A prefix on the beam. */
export interface Node extends Prefix {
  readonly logProbability: number;
  /** Larger keys stay on the beam. */
  readonly key: number;
  readonly isComplete: boolean;
}

/** Below this total, the weights that are left are measured against their own largest again. */
const RESCALE_BELOW = 1e-100;

/** The children of a node, handed out one at a time. A complete node is its own only child. */
export class Branch {
  /** The key of the next child, which the search maintains. */
  key: number;
  readonly #node: Node;
  readonly #isComplete: boolean;
  /** Those of children that were taken are -Infinity. */
  readonly #logits: number[] = [];
  readonly #weights: number[] = [];
  /** Turns a logit into the log-probability of the whole prefix. */
  readonly #offset: number;
  #unit = 0;
  #total = 0;

  constructor(node: Node, logits: ArrayLike<number>) {
    this.key = node.key;
    this.#node = node;
    this.#isComplete = logits.length === 0;
    for (let token = 0; token < logits.length; token++) this.#logits.push(logits[token]);
    if (this.#isComplete) this.#logits.push(0);
    this.#rescale();
    if (!(this.#total > 0)) {
      throw new InputError(
        `The logits of instance ${node.instance} after [${node.tokens}] must be finite or -Infinity, and not all -Infinity.`,
      );
    }
    this.#offset = node.logProbability - this.#unit - Math.log(this.#total);
  }

  /** The log-probability of all children not yet taken. */
  get logLeft(): number {
    return this.#offset + this.#unit + Math.log(this.#total);
  }

  /** The log-probability of the likeliest child not yet taken. */
  get logLikeliest(): number {
    return this.#offset + this.#logits[argMax(this.#logits)];
  }

  /** Takes a child in proportion to its probability, or without `random` the likeliest. */
  take(random?: Random): Node {
    const token = random ? random.categorical(this.#weights) : argMax(this.#logits);
    const { instance, tokens } = this.#node, isComplete = this.#isComplete;
    const logProbability = this.#offset + this.#logits[token];
    this.#logits[token] = -Infinity;
    this.#weights[token] = 0;
    this.#total = sum(this.#weights);
    if (this.#total < RESCALE_BELOW) this.#rescale();
    const longer = isComplete ? tokens : [...tokens, token];
    return { instance, tokens: longer, logProbability, key: this.key, isComplete };
  }

  #rescale(): void {
    const logits = this.#logits, largest = logits[argMax(logits)];
    const unit = this.#unit = largest === -Infinity ? 0 : largest;
    for (let i = 0; i < logits.length; i++) this.#weights[i] = Math.exp(logits[i] - unit);
    this.#total = sum(this.#weights);
  }
}
