import { AdamW, batches, parameter } from "../../autodiff/mod.ts";
import type { Control } from "../../base/control.ts";
import { mean, quantile } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { AssignmentSolver } from "../../permutation/assignment/solver.ts";
import { Plateau } from "../plateau.ts";
import { AffineFlow, hiddenBlocks, type Tile, tilesOf } from "./affine_flow.ts";
import { BoltzmannLearner } from "./boltzmann_learner.ts";
import { rowsIn } from "./order_learner.ts";
import type { OslowSettings } from "./settings.ts";
import { SinkhornLearner } from "./sinkhorn_learner.ts";

/** Trains on one batch, and returns its loss. */
type Step = (batch: readonly Tile[], progress: number) => number;

const FLOW_DECAY = 0.1, ORDER_DECAY = 0.01;

function withoutOutliers(column: Float64Array, limit: number): Float64Array {
  const median = quantile(column, 0.5);
  return column.map((value) => Math.abs(value - median) > limit ? median : value);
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

  /** Trains the flow and the law of orders in turns. Returns the law's mode, and the last epoch's loss. */
  async learnOrder(): Promise<{ order: number[]; loss: number }> {
    const { flow } = this,
      { size } = flow,
      settings = this.#settings,
      { epochs, learningRate } = settings;
    const columns = this.#columns.map((column) => withoutOutliers(column, settings.outliers));
    const random = this.#random.fork("orders");
    const learner = settings.learner === "boltzmann"
      ? new BoltzmannLearner(flow, settings, random)
      : new SinkhornLearner(flow, settings.learner === "soft-sinkhorn", random);
    const logits = parameter(new Float32Array(size * size));
    const scoresNow = (): Float64Array =>
      Float64Array.from(logits.data, (x) => 1 / (1 + Math.exp(-x)));
    let epoch = 0, loss = NaN;
    const noiseNow = (): number => settings.noise * (1 - epoch / epochs);

    const orderPhase = (): Step => {
      const optimizer = new AdamW([logits], {
        learningRate,
        weightDecay: ORDER_DECAY,
        clipNorm: 1,
      });
      return (batch) => {
        const scores = scoresNow(), gradient = new Float64Array(scores.length);
        learner.aim(scores, noiseNow());
        const loss = learner.orderStep(batch, gradient);
        logits.gradient.set(gradient.map((slope, i) => slope * scores[i] * (1 - scores[i])));
        optimizer.update();
        return loss;
      };
    };
    for (
      let isFlowPhase = true;
      epoch < epochs && !this.#control.reason;
      isFlowPhase = !isFlowPhase
    ) {
      const step = isFlowPhase ? this.#flowPhase((batch) => learner.flowStep(batch)) : orderPhase();
      const length = Math.min(
        epochs - epoch,
        isFlowPhase ? settings.flowEpochs : settings.orderEpochs,
      );
      const plateau = new Plateau(settings.patience);
      for (let done = 0; done < length; done++) {
        learner.aim(scoresNow(), noiseNow());
        loss = await this.#runEpoch(columns, step, done, length, [
          "Learning the order",
          epoch,
          epochs,
        ]) ?? loss;
        epoch++;
        if (this.#control.reason || plateau.isReachedBy(loss)) break;
      }
    }
    return { order: Array.from(new AssignmentSolver(size).solve(scoresNow(), true)), loss };
  }

  /** Trains the flow for one order alone, on the data with their outliers. */
  async specialise(order: readonly number[], epochs: number): Promise<void> {
    this.flow.networks.setOrder(order);
    const step = this.#flowPhase((batch) => {
      const share = 1 / rowsIn(batch);
      return share * batch.reduce((total, tile) => total + this.flow.evaluate(tile, share), 0);
    });
    for (let epoch = 0; epoch < epochs && !this.#control.reason; epoch++) {
      await this.#runEpoch(this.#columns, step, epoch, epochs, ["Fitting the flow", epoch, epochs]);
    }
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

  /** The mean loss of epoch `done` in a phase of `length`, unless the run is stopped first. */
  async #runEpoch(
    columns: readonly Float64Array[],
    step: Step,
    done: number,
    length: number,
    stage: [name: string, done: number, total: number],
  ): Promise<number | undefined> {
    const groups = batches(columns[0].length, this.#settings.batchSize, this.#random);
    const losses: number[] = [];
    for (const rows of groups) {
      if (!await this.#control.proceed(...stage)) return undefined;
      losses.push(step(tilesOf(columns, rows), (done + losses.length / groups.length) / length));
    }
    return mean(losses);
  }
}
