// Tables 2 and 4 of "Order-based Structure Learning with Normalizing Flows", and the data behind their columns.
import type { LocationScaleOptions } from "../../lib/discovery/oslow/mod.ts";
import type { Quotes } from "../../lib/runner/mod.ts";

/** A generator; a parametric one alternates between the sinusoidal and the polynomial link. */
export interface Family
  extends Pick<LocationScaleOptions, "form" | "noise" | "variables" | "graph"> {
  readonly link: "linear" | "nonparametric" | "parametric";
}

export const SMALL: Record<string, Family> = {
  "linear Gaussian": { link: "linear", form: "additive" },
  "linear Laplace, affine": { link: "linear", noise: "laplace" },
  "linear Laplace, additive": { link: "linear", noise: "laplace", form: "additive" },
  "nonparametric, affine": { link: "nonparametric" },
  "nonparametric, additive": { link: "nonparametric", form: "additive" },
  "parametric, affine": { link: "parametric" },
  "parametric, additive": { link: "parametric", form: "additive" },
};

export const LARGE: Record<string, Family> = {
  "parametric, 10 variables": { link: "parametric", graph: "erdos-renyi", variables: 10 },
  "parametric, 25 variables": { link: "parametric", graph: "erdos-renyi", variables: 25 },
  "nonparametric, 10 variables": { link: "nonparametric", graph: "erdos-renyi", variables: 10 },
  "nonparametric, 25 variables": { link: "nonparametric", graph: "erdos-renyi", variables: 25 },
};

/** Each method's list holds a mean and a standard deviation for one column after another. */
function quotes(columns: Record<string, Family>, methods: Record<string, number[]>): Quotes {
  return Object.fromEntries(
    Object.keys(columns).map((column, i) => [
      column,
      Object.fromEntries(
        Object.entries(methods).map(([method, figures]) => [
          method,
          { cbc: [figures[2 * i], figures[2 * i + 1]] as const },
        ]),
      ),
    ]),
  );
}

// deno-fmt-ignore
export const TABLE_2: Quotes = quotes(SMALL, {
  "oslow":           [.46, .27, .22, .20, .16, .18, .12, .14, .13, .15, .15, .18, .20, .19],
  "gumbel-sinkhorn": [.48, .28, .42, .28, .46, .30, .29, .22, .37, .29, .38, .24, .42, .28],
  "cam":             [.44, .34, .86, .19, .67, .38, .27, .25, .02, .07, .83, .27, .19, .25],
  "daguerreotype":   [.40, .28, .81, .21, .50, .32, .27, .22, .14, .19, .74, .31, .44, .30],
  "score":           [.53, .29, .68, .31, .73, .30, .10, .17, .00, .00, .78, .35, .44, .40],
  "varsort":         [.39, .16, .52, .24, .47, .23, .36, .25, .17, .19, .66, .43, .49, .37],
  "VI-DP-DAG":       [.59, .34, .67, .30, .40, .28, .42, .25, .42, .26, .65, .23, .51, .25],
  "bi-LSNM":         [.54, .22, .59, .19, .56, .17, .56, .21, .56, .21, .57, .22, .57, .22],
});

// deno-fmt-ignore
export const TABLE_4: Quotes = quotes(LARGE, {
  "oslow":         [.16, .08, .24, .03, .20, .06, .54, .05],
  "cam":           [.85, .12, .90, .07, .27, .23, .28, .18],
  "daguerreotype": [.88, .07, .88, .04, .30, .07, .38, .06],
  "score":         [.90, .10, .96, .03, .20, .09, .17, .06],
  "varsort":       [.86, .08, .84, .11, .49, .11, .55, .07],
  "VI-DP-DAG":     [.64, .22, .59, .11, .46, .23, .44, .12],
  "bi-LSNM":       [.62, .09, .52, .04, .65, .12, .54, .03],
});
