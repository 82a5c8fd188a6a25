import { AdamW, batches, parameter } from "../../autodiff/mod.ts";
import type { Control } from "../../base/control.ts";
import { quantile } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { Plateau } from "../plateau.ts";
import { AffineFlow, hiddenBlocks, type Tile, tilesOf } from "./affine_flow.ts";
import { BoltzmannLearner } from "./boltzmann_learner.ts";
import { type OrderLearner, rowsIn } from "./order_learner.ts";
import { OrderScores } from "./order_scores.ts";
import type { OslowSettings } from "./settings.ts";
import { SinkhornLearner } from "./sinkhorn_learner.ts";

/** Trains on one batch, given the share of its phase that is done, and returns its loss. */
type Step = (batch: readonly Tile[], progress: number) => number;

/** Where an epoch stands in its phase, and in the whole stage that progress reports name. */
interface Epoch {
  readonly inPhase: number;
  readonly phaseLength: number;
  readonly stage: readonly [name: string, done: number, total: number];
}

const FLOW_DECAY = 0.1;

function withoutOutliers(column: Float64Array, limit: number): Float64Array {
  const median = quantile(column, 0.5);
  return column.map((value) => Math.abs(value - median) > limit ? median : value);
}

/** The longest flow and order phases, shortened if need be so that each comes twice. */
function phaseLengths({ epochs, flowEpochs, orderEpochs }: OslowSettings): number[] {
  const share = Math.min(1, epochs / (2 * (flowEpochs + orderEpochs)));
  return [flowEpochs, orderEpochs].map((length) => Math.max(1, Math.round(share * length)));
}

/** A flow with the data and settings that it is trained on. */
export class FlowTrainer {
  readonly flow: AffineFlow;
  readonly #columns: readonly Float64Array[];
  readonly #settings: OslowSettings;
  readonly #random: Random;
  readonly #control: Control;

  /** The columns must be standardised. */
  constructor(
    columns: readonly Float64Array[],
    settings: OslowSettings,
    random: Random,
    control: Control,
  ) {
    const blocks = hiddenBlocks(columns.length, settings.width);
    this.flow = new AffineFlow(columns.length, blocks, settings.base, random.fork("weights"));
    this.#columns = columns;
    this.#settings = settings;
    this.#random = random;
    this.#control = control;
  }

  /** Trains the flow and the law of orders in turns. Returns the law's mode and the last epoch's loss. */
  async learnOrder(): Promise<{ order: number[]; loss: number }> {
    const { epochs, gumbelScale, patience, outliers, learningRate } = this.#settings;
    const columns = this.#columns.map((column) => withoutOutliers(column, outliers));
    const learner = this.#learner(), scores = new OrderScores(this.flow.size);
    const lengths = phaseLengths(this.#settings);
    let epoch = 0, loss = NaN;
    const aim = (): void => learner.aim(scores.values(), gumbelScale * (1 - epoch / epochs));
    const orderPhase = (): Step => {
      const descend = scores.descent(learningRate);
      return (batch) => {
        aim();
        return descend((gradient) => learner.orderStep(batch, gradient));
      };
    };
    for (let phase = 0; epoch < epochs && !this.#control.reason; phase++) {
      const step = phase % 2 ? orderPhase() : this.#flowPhase((batch) => learner.flowStep(batch));
      const phaseLength = Math.min(epochs - epoch, lengths[phase % 2]);
      const plateau = new Plateau(patience);
      for (let inPhase = 0; inPhase < phaseLength; inPhase++) {
        aim();
        const stage = ["Learning the order", epoch, epochs] as const;
        loss = await this.#runEpoch(columns, step, { inPhase, phaseLength, stage }) ?? loss;
        epoch++;
        if (this.#control.reason || plateau.isReachedBy(loss)) break;
      }
    }
    return { order: scores.mode(), loss };
  }

  /** Trains the flow for one order alone, on the data with their outliers. */
  async specialise(order: readonly number[], phaseLength: number): Promise<void> {
    this.flow.networks.setOrder(order);
    const step = this.#flowPhase((batch) => {
      const share = 1 / rowsIn(batch);
      return share * batch.reduce((total, tile) => total + this.flow.evaluate(tile, share), 0);
    });
    for (let inPhase = 0; inPhase < phaseLength && !this.#control.reason; inPhase++) {
      const stage = ["Fitting the flow", inPhase, phaseLength] as const;
      await this.#runEpoch(this.#columns, step, { inPhase, phaseLength, stage });
    }
  }

  #learner(): OrderLearner {
    const { learner } = this.#settings, random = this.#random.fork("orders");
    return learner === "boltzmann"
      ? new BoltzmannLearner(this.flow, this.#settings, random)
      : new SinkhornLearner(this.flow, learner === "soft-sinkhorn", random);
  }

  #flowPhase(addGradient: (batch: readonly Tile[]) => number): Step {
    const { networks } = this.flow, { learningRate } = this.#settings;
    const weights = parameter(networks.weights);
    const optimizer = new AdamW([weights], { weightDecay: FLOW_DECAY, clipNorm: 1 });
    return (batch, progress) => {
      networks.gradient.fill(0);
      const loss = addGradient(batch);
      weights.gradient.set(networks.gradient);
      // Orders are compared by the flow as a phase leaves it, so it should end at rest.
      optimizer.learningRate = learningRate * (1 - progress);
      optimizer.update();
      networks.weights.set(weights.data);
      return loss;
    };
  }

  /** The epoch's mean loss, unless the run is stopped first. */
  async #runEpoch(
    columns: readonly Float64Array[],
    step: Step,
    { inPhase, phaseLength, stage }: Epoch,
  ): Promise<number | undefined> {
    const rowCount = columns[0].length;
    const groups = batches(rowCount, this.#settings.batchSize, this.#random);
    let total = 0;
    for (const [index, rows] of groups.entries()) {
      if (!await this.#control.proceed(...stage)) return undefined;
      const progress = (inPhase + index / groups.length) / phaseLength;
      total += rows.length * step(tilesOf(columns, rows), progress);
    }
    return total / rowCount;
  }
}
