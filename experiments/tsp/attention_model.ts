/** The model of "Attention, Learn to Solve Routing Problems!". */
import {
  BatchNorm,
  concat,
  Dense,
  evaluate,
  generate,
  Mlp,
  type Parameter,
  parameter,
  type Random,
  type Tensor,
  tensor,
  zeros,
} from "../../lib/autodiff/mod.ts";
import type { SequenceModel } from "../../lib/gradients/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";
import type { Cities } from "./tours.ts";

export interface Architecture {
  readonly width: number;
  readonly heads: number;
  readonly layers: number;
  readonly hidden: number;
}

const LOGIT_LIMIT = 10;

/** From `[batch, items, width]` to `[batch, heads, items, width / heads]`. */
function splitHeads(x: Tensor, heads: number): Tensor {
  return x.reshape([x.shape[0], x.shape[1], heads, -1]).transpose(1, 2);
}

/** Multi-head attention; `keys` and `values` are already split into heads. */
function attend(queries: Tensor, keys: Tensor, values: Tensor, mask?: Tensor): Tensor {
  const [, heads, , depth] = keys.shape;
  const scores = splitHeads(queries.mul(depth ** -0.5), heads).matmul(keys, {
    transposeRight: true,
  });
  const shares = (mask ? scores.add(mask.unsqueeze(1)) : scores).softmax();
  return shares.matmul(values).transpose(1, 2).reshape(queries.shape);
}

function projections(count: number, width: number, random: Random): Dense[] {
  return range(count).map(() => new Dense(width, width, random, { bias: false }));
}

class EncoderLayer {
  readonly parameters: readonly Parameter[];
  readonly norms: readonly BatchNorm[];
  readonly #projections: readonly Dense[];
  readonly #feedForward: Mlp;
  readonly #heads: number;

  constructor({ width, heads, hidden }: Architecture, random: Random) {
    this.norms = [new BatchNorm(width), new BatchNorm(width)];
    this.#projections = projections(4, width, random);
    this.#feedForward = new Mlp([width, hidden, width], random);
    this.#heads = heads;
    this.parameters = [...this.#projections, this.#feedForward, ...this.norms]
      .flatMap((layer) => layer.parameters);
  }

  forward(x: Tensor, training: boolean): Tensor {
    const [query, key, value, output] = this.#projections;
    const [keys, values] = [key, value].map((layer) => splitHeads(layer.forward(x), this.#heads));
    const attended = x.add(output.forward(attend(query.forward(x), keys, values)));
    const mixed = this.norms[0].forward(attended, training);
    return this.norms[1].forward(mixed.add(this.#feedForward.forward(mixed)), training);
  }
}

/** The distribution over the tours of a batch of instances. */
export interface Policy extends SequenceModel {
  /** The log-probabilities of whole tours, equally many per instance, in one pass. */
  logProbabilities(tours: readonly (readonly number[])[]): Tensor;
}

export class AttentionModel {
  readonly parameters: readonly Parameter[];
  /** All that a copy of the model needs. */
  readonly state: readonly Tensor[];
  readonly #embedding: Dense;
  readonly #encoder: readonly EncoderLayer[];
  readonly #projections: readonly Dense[];
  /** Stands for the first and last city before there are any. */
  readonly #placeholder: Parameter;
  readonly #heads: number;

  constructor(architecture: Architecture, random: Random) {
    const { width, layers, heads } = architecture;
    this.#embedding = new Dense(2, width, random);
    this.#encoder = range(layers).map(() => new EncoderLayer(architecture, random));
    this.#projections = projections(7, width, random);
    this.#placeholder = parameter(generate([width], () => random.uniform(-1, 1)));
    this.#heads = heads;
    const parts = [this.#embedding, ...this.#encoder, ...this.#projections];
    this.parameters = [this.#placeholder, ...parts.flatMap((part) => part.parameters)];
    const norms = this.#encoder.flatMap((layer) => layer.norms);
    this.state = [...this.parameters, ...norms.flatMap((norm) => norm.statistics)];
  }

  /** Encodes the instances. The policy lives as long as the step that it was made in. */
  policy(batch: readonly Cities[], training: boolean): Policy {
    const instances = batch.length, cities = batch[0].length / 2;
    const nodes = this.#encoder.reduce(
      (x, layer) => layer.forward(x, training),
      this.#embedding.forward(tensor(batch, [instances, cities, 2])),
    );
    const [graph, first, last, key, value, output, pointer] = this.#projections;
    const width = nodes.shape[2], blank = this.#placeholder.broadcastTo([instances, 1, width]);
    const ends = concat([nodes, blank], 1), lasts = last.forward(ends);
    const firsts = first.forward(ends).add(graph.forward(nodes.mean(1, true)));
    const [keys, values] = [key, value].map((part) => splitHeads(part.forward(nodes), this.#heads));
    // The glimpse's output projection is folded into the keys that it will meet.
    const pointers = pointer.forward(nodes).matmul(output.weight).mul(width ** -0.5);

    /** The logits after each of the given numbers of steps along each path. */
    const logitsAfter = (paths: readonly (readonly number[])[], steps: number[]): Tensor => {
      const mask = zeros([instances, paths.length * steps.length / instances, cities]);
      const { data } = mask, starts: number[] = [], latest: number[] = [];
      for (const path of paths) {
        for (const step of steps) {
          for (let i = 0; i < step; i++) data[starts.length * cities + path[i]] = -Infinity;
          starts.push(step > 0 ? path[0] : cities);
          latest.push(step > 0 ? path[step - 1] : cities);
        }
      }
      const queries = firsts.gather(starts, 1, 1).add(lasts.gather(latest, 1, 1));
      return attend(queries, keys, values, mask).matmul(pointers, { transposeRight: true })
        .tanh().mul(LOGIT_LIMIT).add(mask);
    };
    return {
      instances,
      length: cities,
      next(prefixes) {
        const paths = prefixes.map(({ tokens }) => tokens);
        const logits = evaluate(() => logitsAfter(paths, [paths[0].length]).toArray());
        return paths.map((_, row) => logits.subarray(row * cities, (row + 1) * cities));
      },
      logProbabilities: (tours) =>
        logitsAfter(tours, range(cities)).logSoftmax().takeAlong(tours.flat())
          .reshape([tours.length, cities]).sum(1),
    };
  }
}
