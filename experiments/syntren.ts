// DAGuerreotype's Table 2 and OSLow's Table 1 on ten simulated gene networks, beside all other methods.
import { defineExperiment, runExperiment } from "../lib/runner/mod.ts";
import { paperPlan, type Plan, realDataExperiment, SMOKE } from "./real-data/experiment.ts";

const SMALL_MLP = { batchSize: 64, hidden: 16 };

const standard: Plan = {
  oslow: { repeats: 10 },
  linear: { repeats: 10, settings: { steps: 300 } },
  mlp: { repeats: 4, settings: { ...SMALL_MLP, steps: 20 } },
  mlpJoint: { repeats: 10, settings: { ...SMALL_MLP, steps: 300 } },
  others: { repeats: 10 },
  deviations: [
    "DAGuerreotype takes at most 300 outer steps, not 5000.",
    "With MLP edges it has 16 hidden units, not 50, and takes steps on 64 rows, not all. Its bi-level " +
    "variants run on the first 4 of the 10 networks for 20 outer steps.",
    "OSLow judges each drawn order on 8 rows of a batch, not all 128.",
  ],
};

const experiment = defineExperiment(
  import.meta.url,
  realDataExperiment("syntren", "Gene networks (SynTReN)", {
    smoke: SMOKE,
    standard,
    paper: paperPlan(10),
  }, {
    daguerreotype: [
      "The networks differ widely, so the bi-level rows with MLP edges, on 4 of them and with little training, are no fair test of the paper's means.",
      "The linear joint variants keep far fewer edges than the paper's, which lowers SHD and raises SID. Ours end with the same last fit as the bi-level ones. Likewise our CAM is pruned to a third of the edges that this paper reports.",
    ],
    oslow: [
      "OSLow's means are above the paper's, though within its spread. Its SID depends much on the seed.",
    ],
  }),
);

export default experiment;
if (import.meta.main) await runExperiment(experiment);
