/**
 * Annealing on the regularised Cholesky score. Run it with `discover(data, { method: "arcs" })`;
 * this module has what goes with it: the precision matrix, test likelihood and refinement.
 *
 * @module
 */
export { precisionMatrix } from "./precision.ts";
export { refineGraph, type RefineOptions } from "./refine.ts";
