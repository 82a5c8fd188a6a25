import { serve } from "../base/threads.ts";
import { learnResample, type ResampleJob } from "./resample.ts";

let job: ResampleJob;

// The first request is the job; each later one is the index of a resample.
serve((request: ResampleJob | number) => {
  if (typeof request === "number") return learnResample(job, request);
  job = request;
  return undefined;
});
