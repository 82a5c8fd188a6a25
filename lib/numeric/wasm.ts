/** The size of a WebAssembly memory page in bytes. */
const PAGE_BYTES = 65536;

/** Compiles a kernel that `deno task build:kernels` embedded. Needs no permission. */
export function compileKernel(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
}

/** A kernel's functions, bound to a new memory of at least `bytes`. */
export function instantiateKernel<Exports>(
  module: WebAssembly.Module,
  bytes: number,
): { kernel: Exports; memory: WebAssembly.Memory } {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) + 1 });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { kernel: exports as Exports, memory };
}
