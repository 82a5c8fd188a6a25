import { compileKernel } from "../numeric/wasm.ts";
import { WASM as MATMUL } from "./matmul_wasm.ts";
import { WASM as POINTWISE } from "./pointwise_wasm.ts";
import { WASM as STRIDED } from "./strided_wasm.ts";

/** The functions of one tensor that assembly/pointwise.ts knows. */
export const Unary = {
  linear: 0,
  exp: 1,
  log: 2,
  tanh: 3,
  sigmoid: 4,
  softplus: 5,
  leakyRelu: 6,
  silu: 7,
  abs: 8,
  sqrt: 9,
  square: 10,
  clamp: 11,
} as const;

/** The functions of two tensors that assembly/strided.ts knows. */
export const Binary = {
  copy: 0,
  add: 1,
  subtract: 2,
  multiply: 3,
  divide: 4,
  maximum: 5,
  minimum: 6,
  greater: 7,
  equal: 8,
  /** a where b is not zero, else 0. */
  keep: 9,
  /** a where b is zero, else 0. */
  drop: 10,
} as const;

type Routine = (...values: (number | boolean)[]) => void;

/** The routines of the three kernels; their sources in assembly/ describe the arguments. */
export type Kernels = Record<
  | "multiply"
  | "transpose"
  | "unary"
  | "unaryGradient"
  | "softmax"
  | "bernoulliLoss"
  | "adam"
  | "sgd"
  | "binary"
  | "windows",
  Routine
>;

/** Binds all kernels to one memory. */
export function bindKernels(memory: WebAssembly.Memory): Kernels {
  const bind = (source: string): WebAssembly.Exports =>
    new WebAssembly.Instance(compileKernel(source), { env: { memory } }).exports;
  // Their static data overlap. Only the last has any that matters.
  return { ...bind(MATMUL), ...bind(STRIDED), ...bind(POINTWISE) } as Kernels;
}
