// DAGuerreotype's Table 1 and OSLow's Table 1 on the protein-signalling data, beside all other methods.
import { defineExperiment, runExperiment } from "../lib/runner/mod.ts";
import { paperPlan, type Plan, realDataExperiment, SMOKE } from "./real-data/experiment.ts";

const standard: Plan = {
  oslow: { repeats: 5 },
  linear: { repeats: 10 },
  mlp: { repeats: 2, settings: { batchSize: 128, steps: 100 } },
  mlpJoint: { repeats: 3, settings: { batchSize: 128 } },
  others: { repeats: 3 },
  deviations: [
    "DAGuerreotype with MLP edges takes steps on 128 rows, not all. Its bi-level variants have 2 seeds " +
    "instead of 10 and 100 outer steps at most; its joint ones have 3 seeds.",
    "OSLow judges each drawn order on 8 rows of a batch, not all 128.",
    "The other methods have 3 seeds.",
  ],
};

const experiment = defineExperiment(
  import.meta.url,
  realDataExperiment("sachs", "Protein signalling (Sachs)", {
    smoke: SMOKE,
    standard,
    paper: paperPlan(5),
  }, {
    daguerreotype: [],
    oslow: [],
  }),
);

export default experiment;
if (import.meta.main) await runExperiment(experiment);
