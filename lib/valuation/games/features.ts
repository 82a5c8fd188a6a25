import { InputError, listNames, quote } from "../../base/errors.ts";
import { cellOf, type Column, type Table } from "../../data/table.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { centreAndSpread, range } from "../../numeric/arrays.ts";
import { rowViews, zeros } from "../../numeric/matrix.ts";

/** Options of every game whose players are the rows of a training table. */
export interface DataGameOptions {
  /** The column to predict. Default: the last one. */
  readonly label?: string;
  /** Whether to scale each numeric feature to unit variance on the training rows. Default true. */
  readonly standardise?: boolean;
}

/** A training and a test table as vectors of features, with their label columns. */
export interface Problem {
  readonly train: readonly Float64Array[];
  readonly test: readonly Float64Array[];
  readonly labels: readonly [train: Column, test: Column];
  readonly warnings: readonly string[];
}

/** Writes one column of either table into the vectors, from index `start` on. */
interface Encoder {
  readonly width: number;
  write(column: Column, vectors: readonly Float64Array[], start: number): void;
}

const MOST_CATEGORIES = 1000;
const SIDES = ["training", "test"];

/** The cells as text, so that a category is the same whichever way each table was read. */
export function textsOf(column: Column): (string | null)[] {
  const { length } = column.kind === "numeric" ? column.values : column.codes;
  return range(length).map((row) => cellOf(column, row)?.toString() ?? null);
}

function numericEncoder(values: Float64Array, standardise: boolean): Encoder {
  const { centre, spread } = centreAndSpread(values.filter(Number.isFinite));
  const scale = standardise && spread > 0 ? spread : 1;
  return {
    width: Number.isNaN(centre) ? 0 : 1,
    write(column, vectors, start) {
      numericValues(column, "test").forEach((value, row) => {
        vectors[row][start] = Number.isNaN(value) ? 0 : (value - centre) / scale;
      });
    },
  };
}

function categoryEncoder(levels: readonly (string | null)[], warnings: string[]): Encoder {
  const places = new Map(levels.map((level, place) => [level, place]));
  return {
    width: levels.length,
    write(column, vectors, start) {
      const unseen = new Set<string>();
      textsOf(column).forEach((text, row) => {
        if (places.has(text)) vectors[row][start + places.get(text)!] = 1;
        else unseen.add(text ?? "");
      });
      if (unseen.size === 0) return;
      warnings.push(
        `In column ${quote(column.name)}, no training row has the test value ${
          listNames([...unseen], 4)
        }.`,
      );
    },
  };
}

/** The values of a column that must hold finite numbers or gaps. */
export function numericValues(column: Column, side: string): Float64Array {
  const values = column.kind === "numeric"
    ? column.values
    : Float64Array.from(textsOf(column), (text) => text === null ? NaN : Number(text));
  const bad = values.findIndex((value, row) =>
    !Number.isFinite(value) && cellOf(column, row) !== null
  );
  if (bad < 0) return values;
  throw new InputError(
    `Column ${quote(column.name)} must hold finite numbers, but row ${bad + 1} of the ${side} ` +
      `data has ${quote(String(cellOf(column, bad)))}.`,
  );
}

function encoderOf(column: Column, standardise: boolean, warnings: string[]): Encoder | undefined {
  if (column.kind === "numeric") {
    return numericEncoder(numericValues(column, "training"), standardise);
  }
  const levels = [...new Set(textsOf(column))], rows = column.codes.length;
  if (levels.length <= MOST_CATEGORIES && (levels.length < rows || rows < 10)) {
    return categoryEncoder(levels, warnings);
  }
  warnings.push(
    `Left out column ${quote(column.name)}: with ${levels.length} different texts in ${rows} ` +
      `rows it looks like an identifier.`,
  );
  return undefined;
}

function labelColumn(table: Table, label: string, side: string): Column {
  const column = table.column(label), gap = textsOf(column).indexOf(null);
  if (gap < 0) return column;
  throw new InputError(`Row ${gap + 1} of the ${side} data has no ${quote(label)}.`);
}

/** Centres the numbers and codes the categories one-hot. Test columns are matched by name. */
export function encodeProblem(
  train: TableLike,
  test: TableLike,
  options: DataGameOptions,
): Problem {
  const tables = [toTable(train), toTable(test)];
  tables.forEach(({ rowCount }, side) => {
    if (rowCount === 0) throw new InputError(`The ${SIDES[side]} data hold no rows.`);
  });
  const { label = tables[0].names.at(-1)!, standardise = true } = options;
  const warnings = [...new Set(tables.flatMap((table) => table.warnings))];
  const features = tables[0].exclude([label]).columns.flatMap((column) => {
    const encoder = encoderOf(column, standardise, warnings);
    return encoder?.width ? [{ name: column.name, encoder }] : [];
  });
  if (features.length === 0) throw new InputError(`No column is left to predict ${quote(label)}.`);
  const names = features.map(({ name }) => name), tested = new Set(tables[1].names);
  const absent = [...names, label].filter((name) => !tested.has(name));
  if (absent.length > 0) {
    throw new InputError(`The test data lack the training data's column ${listNames(absent)}.`);
  }
  const width = features.reduce((total, { encoder }) => total + encoder.width, 0);
  const gappy = new Set<string>();
  const [trainVectors, testVectors] = tables.map((table) => {
    const vectors = rowViews(zeros(table.rowCount, width));
    let start = 0;
    for (const { name, encoder } of features) {
      const column = table.column(name);
      if (column.kind === "numeric" && column.values.some(Number.isNaN)) gappy.add(name);
      encoder.write(column, vectors, start);
      start += encoder.width;
    }
    return vectors;
  });
  if (gappy.size > 0) {
    warnings.push(`Missing numbers in ${listNames([...gappy])} count as the training mean.`);
  }
  const [trainLabel, testLabel] = tables.map((table, side) =>
    labelColumn(table, label, SIDES[side])
  );
  return { train: trainVectors, test: testVectors, labels: [trainLabel, testLabel], warnings };
}

/** The labels of a problem as class numbers. */
export interface Classes {
  readonly count: number;
  readonly train: Int32Array;
  readonly test: Int32Array;
  readonly warnings: readonly string[];
}

/** Numbers the classes of both tables alike. Refuses labels that are plainly no classes. */
export function classesOf({ labels, warnings }: Problem): Classes {
  // A stray text makes a column categorical; its "1.0" must still match the other table's 1.
  const isMixed = labels[0].kind !== labels[1].kind;
  const [train, test] = labels.map((column) =>
    textsOf(column).map((text) => isMixed && !isNaN(Number(text)) ? `${Number(text)}` : text!)
  );
  const known = new Set(train), unseen = [...new Set(test).difference(known)];
  const name = quote(labels[0].name), count = known.size + unseen.length;
  if (count > MOST_CATEGORIES || (known.size > 20 && known.size > train.length / 2)) {
    throw new InputError(
      `The label ${name} has ${count} different values, too many to be classes. ` +
        `To predict a number, use the linear model.`,
    );
  }
  if (!test.some((text) => known.has(text))) {
    throw new InputError(
      `The label ${name} has no class in common between the training data ` +
        `(${listNames([...known], 4)}) and the test data (${listNames(unseen, 4)}).`,
    );
  }
  const numbers = new Map([...known, ...unseen].map((text, number) => [text, number]));
  const notes = [
    unseen.length > 0 ? `No training row has the test class ${listNames(unseen)}.` : [],
    known.size === 1 ? `All training rows have the same ${name}.` : [],
  ];
  return {
    count,
    train: Int32Array.from(train, (text) => numbers.get(text)!),
    test: Int32Array.from(test, (text) => numbers.get(text)!),
    warnings: [...warnings, ...notes.flat()],
  };
}
