/** Census Income: the data, the network, and the two DAGs on its features. */
import {
  Adam,
  bernoulliLoss,
  evaluate,
  Mlp,
  restoreParameters,
  saveParameters,
  type Tensor,
  tensor,
  train,
  zeros,
} from "../../lib/autodiff/mod.ts";
import { centreAndSpread, mean, range } from "../../lib/numeric/arrays.ts";
import { attributionGame, type Game, type Precedence } from "../../lib/valuation/mod.ts";
import { type CategoricalColumn, loadDataSet, Random, type Table, toTable } from "../../mod.ts";

const ROOTS = ["age", "sex", "race", "native-country"];
const LATER = [
  "education",
  "occupation",
  "workclass",
  "hours-per-week",
  "capital-gain",
  "capital-loss",
  "marital-status",
  "relationship",
];
export const FEATURES = [...ROOTS, ...LATER];

export const DAGS: Readonly<Record<string, readonly Precedence[]>> = {
  "no DAG": [],
  "layered DAG": [{ from: ROOTS, to: LATER }],
  "general DAG": [
    { from: ROOTS, to: "education" },
    { from: "education", to: "occupation" },
    { from: "occupation", to: ["workclass", "capital-gain", "capital-loss"] },
    { from: "workclass", to: "hours-per-week" },
    { from: ["age", "sex"], to: "marital-status" },
    { from: "marital-status", to: "relationship" },
  ],
};

export interface CensusSize {
  /** How many complete rows to use, of 45,222. */
  readonly rows: number;
  readonly hidden: number;
  readonly epochs: number;
}

export interface Census {
  readonly accuracy: number;
  /** The attribution game on the first `count` test rows. */
  explain(count: number, neighbours: number): Game;
}

const BATCH = 128, PATIENCE = 10;

function incomeOf(table: Table): number[] {
  return [...(table.column("income") as CategoricalColumn).codes];
}

/** Codes tables of the features like `reference`: standardised numbers, one-hot categories. */
function encoderFor(reference: Table): (table: Table) => Tensor {
  let width = 0;
  const fields = reference.select(FEATURES).columns.map((column) => {
    const start = width, isNumeric = column.kind === "numeric";
    width += isNumeric ? 1 : column.labels.length;
    return { name: column.name, start, ...centreAndSpread(isNumeric ? column.values : [0]) };
  });
  return (table) => {
    const { rowCount } = table, result = zeros([rowCount, width]), { data } = result;
    for (const { name, start, centre, spread } of fields) {
      const column = table.column(name);
      for (let row = 0, at = start; row < rowCount; row++, at += width) {
        if (column.kind === "numeric") data[at] = (column.values[row] - centre) / (spread || 1);
        else data[at + column.codes[row]] = 1;
      }
    }
    return result;
  };
}

/** Splits the complete rows 75/25 and trains the network, stopping on a tenth of the training rows. */
export async function trainCensus(size: CensusSize, seed: number): Promise<Census> {
  const adult = await loadDataSet("adult"), random = new Random(seed);
  const share = size.rows / 45_222;
  const complete = [adult.train, adult.test].flatMap((part) =>
    part.takeRows(range(Math.floor(share * part.rowCount))).toRecords()
  ).filter((record) => !Object.values(record).includes(null));
  const whole = toTable(random.shuffle(complete)).select([...FEATURES, "income"]);
  const rows = range(whole.rowCount),
    cut = Math.floor(0.75 * rows.length),
    held = Math.floor(cut / 10);
  const [known, test, check, fit] = [[0, cut], [cut], [0, held], [held, cut]]
    .map((ends) => whole.takeRows(rows.slice(...ends)));

  const encode = encoderFor(known),
    inputs = encode(fit),
    targets = tensor(incomeOf(fit)).unsqueeze(1);
  const network = new Mlp([inputs.shape[1], size.hidden, size.hidden, 1], random);
  const chanceOfOne = (table: Table): ArrayLike<number> =>
    evaluate(() => network.forward(encode(table)).sigmoid().toArray());
  const accuracyOn = (table: Table): number => {
    const chances = chanceOfOne(table);
    return mean(incomeOf(table).map((income, row) => Number(Math.round(chances[row]) === income)));
  };
  let best = { epoch: -1, accuracy: 0, weights: saveParameters(network.parameters) };
  await train(
    // As in scikit-learn, the L2 term is divided by the size of the batch.
    new Adam(network.parameters, { learningRate: 1e-3, weightDecay: 1e-4 / BATCH }),
    ({ rows }) => bernoulliLoss(network.forward(inputs.gather(rows)), targets.gather(rows)).mean(),
    {
      rows: fit.rowCount,
      batchSize: BATCH,
      epochs: size.epochs,
      seed,
      onEpoch(epoch) {
        const accuracy = accuracyOn(check);
        if (accuracy > best.accuracy) {
          best = { epoch, accuracy, weights: saveParameters(network.parameters) };
        }
        return epoch - best.epoch < PATIENCE;
      },
    },
  );
  restoreParameters(network.parameters, best.weights);

  const truths = incomeOf(test);
  const chanceOfTruth = (table: Table, origins: Int32Array): Float64Array => {
    const chances = new Float64Array(chanceOfOne(table));
    for (let row = 0; row < chances.length; row++) {
      if (truths[origins[row]] === 0) chances[row] = 1 - chances[row];
    }
    return chances;
  };
  return {
    accuracy: accuracyOn(test),
    explain: (count, neighbours) =>
      attributionGame(chanceOfTruth, known.select(FEATURES), test.takeRows(range(count)), {
        neighbours,
        seed,
      }),
  };
}
