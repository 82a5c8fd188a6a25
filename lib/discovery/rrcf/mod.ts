/**
 * The relaxed regularised Cholesky factor. Run it with `discover(data, { method: "rrcf" })`; this
 * module applies it to time series, as a structural vector autoregression.
 *
 * @module
 */
export {
  fitStructuralVar,
  type ImpulseOptions,
  impulseResponse,
  type StructuralVar,
  type StructuralVarOptions,
} from "./structural_var.ts";
