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

const THREAD_CPU_CLOCK = 3;

/** On Linux, Deno's own figure moves in steps of 10 ms, so the C library is asked if it may be. */
function openClock(): () => number {
  try {
    if (
      Deno.build.os === "linux" && Deno.permissions.querySync({ name: "ffi" }).state === "granted"
    ) {
      const { symbols } = Deno.dlopen("libc.so.6", {
        clock_gettime: { parameters: ["i32", "buffer"], result: "i32" },
      });
      const time = new BigInt64Array(2);
      return () => {
        symbols.clock_gettime(THREAD_CPU_CLOCK, time);
        return Number(time[0]) + Number(time[1]) / 1e9;
      };
    }
  } catch {
    // Another C library: the coarse clock will do.
  }
  return () => {
    const { user, system } = process.threadCpuUsage();
    return (user + system) / 1e6;
  };
}

let clock: (() => number) | undefined;

/** The CPU time that the calling thread has used so far. */
export function threadSeconds(): number {
  return (clock ??= openClock())();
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
  const cpu = threadSeconds(), wall = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - wall) / 1000, cpuSeconds: threadSeconds() - cpu };
}
