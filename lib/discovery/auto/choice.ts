import type { Problem } from "../method.ts";
import { search, type SearchSettings } from "../search/method.ts";
import type { Found } from "../search/search.ts";

/** A score, the graph found under it, and the reason for it as the end of a sentence. */
export interface Choice {
  /** The problem on the scale that the settings ask for. */
  readonly problem: Problem;
  readonly settings: SearchSettings;
  readonly found: Found;
  readonly reason: string;
}

/** A richer model must win by this much; 10 is "very strong" evidence on the scale of BIC. */
export const CLEAR_GAIN = 30;

/** Searches under the settings. */
export async function attempt(
  problem: Problem,
  settings: SearchSettings,
  reason: string,
  start?: Found,
): Promise<Choice> {
  return { problem, settings, reason, found: await search(problem, settings, start) };
}
