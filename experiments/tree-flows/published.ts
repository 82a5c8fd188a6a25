import type { Quotes } from "../../lib/runner/mod.ts";

/** NLL, its standard deviation, seconds on a CPU, and parameters. */
type Row = readonly [number, number, number, number];

const METHODS = ["AF", "BF", "DDF", "greedy", "random"];

function quotes(...rows: Row[]): Quotes[string] {
  return Object.fromEntries(
    rows.map(([nll, sd, seconds, parameters], i) => [
      METHODS[i],
      { nll: [nll, sd] as const, seconds, parameters },
    ]),
  );
}

const COPULAS = {
  "COP-H": quotes([1.53, 0.02, 10.7, 21024], [1.47, 0.06, 13.2, 14112], [1.46, 0.1, 58.1, 541720], [
    1.33,
    0.02,
    0.1,
    34,
  ], [1.33, 0.02, 0.1, 119]),
  "COP-M": quotes([1.76, 0.1, 10.6, 21024], [1.62, 0.05, 13.3, 14112], [1.51, 0.16, 77.9, 677148], [
    1.4,
    0.02,
    0.1,
    43,
  ], [1.4, 0.02, 0.1, 132]),
  "COP-W": quotes(
    [2.42, 0.02, 10.5, 21024],
    [2.35, 0.03, 13.2, 14112],
    [2.29, 0.07, 77.3, 677148],
    [2.22, 0.02, 0.1, 40],
    [2.22, 0.02, 0.1, 162],
  ),
};

export const TABLE_6: Quotes = {
  "8-Gaussian": quotes(
    [6.92, 0.06, 155.9, 253656],
    [7.21, 0.09, 231.6, 571116],
    [6.42, 0.03, 119.8, 114796],
    [6.5, 0.03, 7.3, 5650],
    [6.94, 0.04, 0.4, 23693],
  ),
  ...COPULAS,
  ...Object.fromEntries(
    Object.entries(COPULAS).map(([name, { greedy, random }]) => [
      `${name}, our generator`,
      { greedy, random },
    ]),
  ),
};

export const TABLE_3: Quotes = {
  "Mushroom": quotes(
    [24.87, 2.28, 29.3, 337952],
    [23.02, 2.3, 20.9, 522720],
    [19.18, 3.48, 175.8, 3290452],
    [14.15, 2.44, 9.9, 7604],
    [16.66, 2.98, 0.5, 13544],
  ),
  "SNP": quotes(
    [490.55, 0.69, 834, 46686780],
    [471.54, 1.87, 251.6, 4484964],
    [446.86, 8.64, 209.4, 1205630],
    [437.19, 1.02, 411.5, 9014],
    [470.9, 6.1, 5.9, 14174],
  ),
  "MNIST": quotes(
    [206.014, 0.32, 12104.6, 44283456],
    [205.94, 0.26, 3290.5, 42591578],
    [144.78, 10.52, 2909.3, 2679408],
    [177.75, 0.56, 5213.7, 89583],
    [187.44, 1.17, 105.6, 19549],
  ),
};
