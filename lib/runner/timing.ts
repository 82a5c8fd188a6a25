import process from "node:process";

/** A value and what it cost. */
export interface Timed<T> {
  /** What the work returned. */
  readonly value: T;
  /** Wall time. */
  readonly seconds: number;
  /** CPU time of the calling thread, which pauses and other processes do not inflate. */
  readonly cpuSeconds: number;
}

/** The CPU time that the calling thread has used so far. */
export function threadSeconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}

/**
 * Runs `work` and measures it.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const { seconds, cpuSeconds } = await timed(() => new Promise((end) => setTimeout(end, 50)));
 * ok(cpuSeconds < seconds);
 * ```
 */
export async function timed<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  const wall = performance.now(), cpu = threadSeconds();
  const value = await work();
  return { value, seconds: (performance.now() - wall) / 1000, cpuSeconds: threadSeconds() - cpu };
}
