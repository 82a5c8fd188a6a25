import { checkNumber } from "./errors.ts";

/** How far a long call has come. */
export interface Progress {
  /** What is being done, in a few words. */
  readonly stage: string;
  /** Units of work finished. */
  readonly done: number;
  /** Units of work in this stage, where that is known. */
  readonly total?: number;
}

/** Options that every long call takes. */
export interface RunOptions {
  /** Ends the call early, with its best result so far. */
  readonly signal?: AbortSignal;
  /** Called as the work advances, at most about twenty times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Seconds after which the call ends with its best result so far. */
  readonly timeLimit?: number;
}

/** Why a call ended before it was done. */
export type StopReason = "signal" | "time-limit";

const SLICE_MILLISECONDS = 50;

/** Lets a computation notice its signal and deadline, and share the thread with the event loop. */
export class Control {
  readonly #options: RunOptions;
  readonly #deadline: number;
  #sliceEnd = 0;
  #reason: StopReason | undefined;

  constructor(options: RunOptions = {}) {
    this.#options = options;
    const { timeLimit } = options;
    this.#deadline = timeLimit === undefined
      ? Infinity
      : performance.now() + 1000 * checkNumber("The time limit", timeLimit, { above: 0 });
  }

  /** Set once the computation has been told to stop, so a finished run is never called cut short. */
  get reason(): StopReason | undefined {
    return this.#reason;
  }

  /** Whether to stop now. Cheap enough for once per step of a synchronous loop. */
  shouldStop(): boolean {
    if (this.#options.signal?.aborted) this.#reason ??= "signal";
    else if (this.#deadline < Infinity && performance.now() > this.#deadline) {
      this.#reason ??= "time-limit";
    }
    return this.#reason !== undefined;
  }

  /** Reports progress at once, for callers that keep their own pace. */
  report(stage: string, done: number, total?: number): void {
    this.#options.onProgress?.({ stage, done, total });
  }

  /** Whether a time slice is used up. Lets hot loops skip the `await` of {@linkcode proceed}. */
  get due(): boolean {
    return performance.now() >= this.#sliceEnd;
  }

  /**
   * Whether to go on. Once per time slice it also reports progress and lets timers and signal
   * handlers run, without which nobody could abort.
   */
  async proceed(stage: string, done: number, total?: number): Promise<boolean> {
    if (this.due) {
      this.report(stage, done, total);
      if (this.#sliceEnd > 0) await new Promise((resolve) => setTimeout(resolve, 0));
      this.#sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    return !this.shouldStop();
  }
}
