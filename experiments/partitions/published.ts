/** The figures of "Differentiable Random Partition Models": means and standard deviations. */
import type { Quotes } from "../../lib/runner/mod.ts";

type Figure = readonly [number, number];

function clustering(nmi: Figure, ari: Figure, accuracy: Figure): Record<string, Figure> {
  return { nmi, ari, accuracy };
}

/** The frozen VaDE is from Table 5, whose other rows repeat Table 1. */
export const TABLE_1: Quotes = {
  "MNIST": {
    "GMM": clustering([0.32, 0.01], [0.22, 0.02], [0.41, 0.01]),
    "Latent GMM": clustering([0.86, 0.02], [0.83, 0.06], [0.88, 0.07]),
    "VaDE": clustering([0.84, 0.01], [0.76, 0.05], [0.82, 0.04]),
    "VaDE, frozen encoder": clustering([0.9, 0.02], [0.88, 0.06], [0.92, 0.06]),
    "DRPM-VC": clustering([0.89, 0.01], [0.88, 0.03], [0.94, 0.02]),
  },
  "Fashion-MNIST": {
    "GMM": clustering([0.49, 0.01], [0.33, 0], [0.44, 0.01]),
    "Latent GMM": clustering([0.6, 0], [0.47, 0.01], [0.62, 0.01]),
    "VaDE": clustering([0.56, 0.02], [0.4, 0.04], [0.56, 0.03]),
    "VaDE, frozen encoder": clustering([0.64, 0.01], [0.47, 0.01], [0.59, 0.03]),
    "DRPM-VC": clustering([0.64, 0], [0.51, 0.01], [0.65, 0]),
  },
};

export const TABLE_4: Quotes = {
  "MNIST": {
    "Latent GMM": clustering([0.75, 0], [0.66, 0.01], [0.75, 0.01]),
    "VaDE": clustering([0.77, 0.02], [0.62, 0.04], [0.69, 0.04]),
    "DRPM-VC": clustering([0.74, 0], [0.67, 0.01], [0.75, 0.02]),
  },
  "Fashion-MNIST": {
    "Latent GMM": clustering([0.56, 0.02], [0.41, 0.03], [0.57, 0.02]),
    "VaDE": clustering([0.53, 0.07], [0.35, 0.08], [0.47, 0.09]),
    "DRPM-VC": clustering([0.59, 0.01], [0.47, 0.02], [0.62, 0.01]),
  },
};

export const TABLE_2: Quotes = {
  "0 shared": {
    Label: { independent: [0.14, 0.01] },
    Ada: { independent: [0.12, 0.01] },
    HG: { independent: [0.18, 0.01] },
    DRPM: { independent: [0.26, 0.02] },
  },
  "1 shared": {
    Label: { shared: [0.19, 0.03], independent: [0.16, 0.01] },
    Ada: { shared: [0.19, 0.01], independent: [0.15, 0.01] },
    HG: { shared: [0.22, 0.05], independent: [0.19, 0.01] },
    DRPM: { shared: [0.39, 0.07], independent: [0.2, 0.01] },
  },
  "3 shared": {
    Label: { shared: [0.1, 0], independent: [0.23, 0.01] },
    Ada: { shared: [0.1, 0.03], independent: [0.22, 0.02] },
    HG: { shared: [0.08, 0.02], independent: [0.28, 0.01] },
    DRPM: { shared: [0.15, 0.01], independent: [0.29, 0.02] },
  },
  "5 shared": {
    Label: { shared: [0.34, 0], independent: [0, 0] },
    Ada: { shared: [0.33, 0.03], independent: [0, 0] },
    HG: { shared: [0.28, 0.01], independent: [0.01, 0] },
    DRPM: { shared: [0.42, 0.03], independent: [0.01, 0] },
  },
};

export const SUPERVISED: Quotes = {
  "MNIST": { DRPM: { f1: [96.43, 0.02] } },
  "Fashion-MNIST": { DRPM: { f1: [82.71, 0.03] } },
};
