// DAGuerreotype's Table 1 and OSLow's Table 1 on the protein-signalling data, beside all other methods.
import { defineExperiment, runExperiment } from "../lib/runner/mod.ts";
import { paperPlan, type Plan, realDataExperiment, SMOKE } from "./real-data/experiment.ts";

const standard: Plan = {
  oslow: { repeats: 5 },
  linear: { repeats: 10 },
  mlp: { repeats: 4, settings: { batchSize: 128, steps: 100 } },
  mlpJoint: { repeats: 10, settings: { batchSize: 128 } },
  others: { repeats: 3 },
  randomOrders: 100,
  deviations: [
    "DAGuerreotype with MLP edges takes steps on 128 rows, not all. Its bi-level variants have 4 seeds " +
    "instead of 10 and 100 outer steps at most.",
    "OSLow judges each drawn order on 8 rows of a batch, not all 128.",
    "The other methods have 3 seeds, and the random order 100.",
  ],
};

const experiment = defineExperiment(
  import.meta.url,
  realDataExperiment("sachs", "Protein signalling (Sachs)", {
    smoke: SMOKE,
    standard,
    paper: paperPlan(5),
  }, {
    daguerreotype: [
      "On these data DAGuerreotype's loss barely differs between orders, and its orders are hardly better than the random ones of the next table.",
      "The joint variants with MLP edges keep more edges than the paper's. Sigmoid units, and a larger start with full batches, kept more still in one run each.",
      "The paper's CAM has 33 edges and ours, with pruning, 10; OSLow's paper has our SHD and SID for it. On standardised columns the order of sortnregress is random.",
    ],
    oslow: [
      "OSLow's five seeds reach the same SHD and SID, at the weak end of the authors' runs (9 to 11, and 36 to 51). The sweep behind those declares a metric that uses the true graph.",
      "OSLow's paper ran its baselines with and without standardising, and kept the settings with the best CBC on this graph. Its SCORE is close to ours on raw scales.",
    ],
  }),
);

export default experiment;
if (import.meta.main) await runExperiment(experiment);
