/**
 * The one memory that holds a thread's tensors. A step's tensors are stacked from the bottom and
 * dropped together; lasting ones are cut from the top and recycled by the garbage collector.
 *
 * The memory never grows, since growth would detach every view of it. It is address space only:
 * the system backs a page when it is first touched.
 */
import { bindKernels, type Kernels } from "./kernels.ts";

const PAGE_BYTES = 65536;
const MOST_PAGES = 32767;
const FEWEST_PAGES = 1024;
/** Below this lie a row of zeros, one scalar, and the kernels' constants and scratch space. */
const FIRST_ADDRESS = 1 << 20;
const SCALAR_ADDRESS = 2048;

/** The whole memory. The number at byte address `a` is `cells[a >> 2]`. */
export let cells: Float32Array;
/** Set, like `cells`, by the first allocation. */
export let kernels: Kernels;

let stackTop = FIRST_ADDRESS;
let heapBottom = 0;
const freeBlocks = new Map<number, number[]>();
const collector = new FinalizationRegistry<{ address: number; bytes: number }>(
  ({ address, bytes }) => {
    const blocks = freeBlocks.get(bytes);
    if (blocks) blocks.push(address);
    else freeBlocks.set(bytes, [address]);
  },
);

function reserve(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (pages <= FEWEST_PAGES) throw error;
    return reserve(pages >> 1);
  }
}

function makeRoom(bytes: number): void {
  if (heapBottom === 0) {
    const memory = reserve(MOST_PAGES);
    cells = new Float32Array(memory.buffer);
    kernels = bindKernels(memory);
    heapBottom = memory.buffer.byteLength - PAGE_BYTES;
  }
  if (stackTop + bytes <= heapBottom) return;
  const mebibytes = (count: number): number => Math.ceil(count / 2 ** 20);
  throw new RangeError(
    `Cannot make a tensor of ${mebibytes(bytes)} MiB: ${mebibytes(heapBottom - stackTop)} of ` +
      `${mebibytes(cells.byteLength)} MiB are free. Use smaller batches, and put work that needs ` +
      "no gradient inside evaluate(), which frees its tensors.",
  );
}

/** Whole cache lines, with room for the vector that a kernel may write past the last entry. */
function bytesFor(count: number): number {
  return Math.ceil((count + 3) / 16) * 64;
}

/** Room for `count` numbers until the stack is cut back. */
export function allocateOnStack(count: number): number {
  const bytes = bytesFor(count), address = stackTop;
  if (address + bytes > heapBottom) makeRoom(bytes);
  stackTop += bytes;
  return address;
}

/** Room for `count` numbers for as long as `holder` lives. */
export function allocateFor(holder: object, count: number): number {
  // Eight sizes per power of two, so that freed blocks find a taker.
  const exact = bytesFor(count), grain = Math.max(64, 2 ** (Math.floor(Math.log2(exact)) - 3));
  const bytes = Math.ceil(exact / grain) * grain;
  let address = freeBlocks.get(bytes)?.pop();
  if (address === undefined) {
    makeRoom(bytes);
    address = heapBottom -= bytes;
  }
  collector.register(holder, { address, bytes });
  return address;
}

/** The stack's height, for {@linkcode cutStack}. */
export function stackMark(): number {
  return stackTop;
}

/** Frees all that was stacked since `mark` was read. */
export function cutStack(mark: number): void {
  stackTop = mark;
}

/** The address of a cell that holds `value` until the next call. */
export function scalarAddress(value: number): number {
  cells[SCALAR_ADDRESS >> 2] = value;
  return SCALAR_ADDRESS;
}

/** A live view of `count` numbers. */
export function viewAt(address: number, count: number): Float32Array {
  return new Float32Array(cells.buffer, address, count);
}

/** Sets `count` numbers to `value`. */
export function fillAt(address: number, count: number, value: number): void {
  cells.fill(value, address >> 2, (address >> 2) + count);
}
