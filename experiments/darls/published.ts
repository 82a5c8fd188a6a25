import type { Quotes } from "../../lib/runner/mod.ts";

/** By network and method: the mean SHD and its standard deviation in each half of a table. */
type Halves = Record<string, Record<string, readonly [number, number, number, number]>>;

function quotes(halves: Halves, names: readonly [string, string]): Quotes {
  return Object.fromEntries(
    names.flatMap((name, half) =>
      Object.entries(halves).map(([network, methods]) => [
        `${network}, ${name}`,
        Object.fromEntries(
          Object.entries(methods).map(([method, figures]) => [
            method,
            { shd: [figures[2 * half], figures[2 * half + 1]] as const },
          ]),
        ),
      ])
    ),
  );
}

export const TABLE_1: Quotes = quotes({
  asia: {
    "DARLS": [4.6, 1.6, 3.5, 1.3],
    "MMHC": [6.7, 1.3, 5.2, 1],
    "GES": [9, 2.4, 8.2, 2.2],
    "hill climbing": [7.2, 0.8, 4.7, 0.7],
    "PC": [6.7, 1.4, 5.5, 1.5],
    "NOTEARS": [11.8, 1.1, 10.2, 1.1],
  },
  sachs: {
    "DARLS": [10, 2.1, 8.3, 2.3],
    "MMHC": [10, 4.7, 11.1, 3.5],
    "GES": [19.1, 3.1, 19.4, 3.5],
    "hill climbing": [13.3, 1.4, 10.2, 2.8],
    "PC": [13.7, 2.4, 11.8, 4.4],
    "NOTEARS": [21.8, 1.4, 20.6, 1.7],
  },
  child: {
    "DARLS": [10.4, 3.5, 8.2, 3.7],
    "MMHC": [22.1, 3.7, 19.2, 3.9],
    "GES": [28.8, 4.7, 23, 5],
    "hill climbing": [18.8, 2.8, 11.7, 4.9],
    "PC": [23.1, 3.3, 20.8, 4.5],
  },
  insurance: {
    "DARLS": [21.6, 5, 20.4, 4.3],
    "MMHC": [38.2, 3.7, 34, 5.3],
    "GES": [42.9, 5.1, 39.9, 7],
    "hill climbing": [41, 4.1, 31.6, 4.9],
    "PC": [39.6, 2.9, 37.5, 4.4],
  },
  alarm: {
    "DARLS": [18.8, 2.3, 19.1, 4.1],
    "MMHC": [38.5, 5.7, 43, 5.7],
    "GES": [37.1, 4.4, 41.4, 7.7],
    "hill climbing": [35, 4.7, 31.5, 4.9],
    "PC": [33.8, 3.2, 40.5, 5.3],
  },
  hailfinder: {
    "DARLS": [27.5, 3.5, 27.7, 4.6],
    "MMHC": [69.2, 6.4, 91.7, 8.7],
    "GES": [56, 6.5, 72.5, 8.5],
    "hill climbing": [51.2, 4.4, 50.4, 6.6],
  },
  hepar2: {
    "DARLS": [51.7, 10, 48.8, 10.4],
    "MMHC": [89, 7.6, 118.5, 10.1],
    "GES": [66.2, 9.9, 86.5, 11.9],
    "hill climbing": [62.8, 5.9, 73.5, 11],
  },
}, ["100p rows", "10,000 rows"]);

export const TABLE_2: Quotes = quotes({
  asia: {
    "DARLS": [2.8, 3.5, 1.1, 0.4],
    "MMHC": [9.1, 1.7, 3.8, 1.3],
    "GES": [11.1, 1.5, 7.3, 2],
    "hill climbing": [4.5, 3.3, 0.2, 0.9],
    "PC": [12.4, 2.1, 5.8, 0.7],
    "NOTEARS": [11.6, 2, 11.2, 1.7],
  },
  sachs: {
    "DARLS": [11.5, 3, 6.2, 3.3],
    "MMHC": [16.6, 2.5, 14, 1.1],
    "GES": [17.8, 1.9, 15.5, 4.5],
    "hill climbing": [12.9, 2.7, 10.3, 4.3],
    "PC": [17.9, 2.7, 8.3, 2.5],
    "NOTEARS": [23.1, 1.3, 22.6, 2.4],
  },
  child: {
    "DARLS": [18.6, 5.7, 7.5, 4.3],
    "MMHC": [24.5, 2.5, 13.3, 3.9],
    "GES": [31.4, 2.1, 14.4, 2.9],
    "hill climbing": [20.2, 3.4, 10.2, 2.3],
    "PC": [49, 4.4, 19.6, 2.5],
  },
  insurance: {
    "DARLS": [53.8, 8.2, 39.8, 7.6],
    "MMHC": [57.2, 5.8, 36.3, 2.9],
    "GES": [65.1, 3.9, 49.2, 6],
    "hill climbing": [56.1, 4.7, 30.2, 4.9],
    "PC": [82.8, 6.6, 45.6, 2.8],
  },
  alarm: {
    "DARLS": [39.8, 7.4, 34, 4],
    "MMHC": [48.9, 3.9, 23.6, 2.6],
    "GES": [59.5, 4.7, 35, 6],
    "hill climbing": [36.9, 6.1, 21.2, 4.5],
    "PC": [75.2, 4.8, 36.2, 2.4],
  },
  hailfinder: {
    "DARLS": [61.3, 7.9, 52.9, 5.5],
    "MMHC": [59.4, 4.3, 56.4, 4.1],
    "GES": [80.3, 3.4, 55.6, 6.3],
    "hill climbing": [42.5, 9.2, 44, 2.3],
  },
  hepar2: {
    "DARLS": [135.4, 8.6, 108.1, 4.8],
    "MMHC": [144.8, 3.6, 139.4, 8.7],
    "GES": [157, 6.9, 140.7, 11],
    "hill climbing": [118.2, 9.4, 96.8, 7.8],
  },
}, ["threshold-Gaussian", "multinomial"]);
