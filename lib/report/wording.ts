import type { Discovery } from "../discovery/result.ts";
import { wrap } from "../graph/formats/text.ts";

/** Prose in lines that fit a terminal. */
export function paragraph(text: string): string {
  return `${wrap(text.trim().split(/\s+/)).join("\n")}\n`;
}

/** A count with its noun. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** What was run on what. It leaves out the time, so that the same run gives the same text. */
export function summaryOf({ method, rows, variables, seed, stopped }: Discovery): string {
  const cut = stopped ? " The run was cut short: this is what it had found until then." : "";
  return `Method ${method} on ${counted(rows, "row")} of ${
    counted(variables.length, "variable")
  }, seed ${seed}.${cut}`;
}

/** What the marks and numbers of this result mean. */
export function legendOf({ edges, bootstrap }: Discovery): [term: string, meaning: string][] {
  const has = (field: "weight" | "confidence" | "directionConfidence"): boolean =>
    edges.some((edge) => edge[field] !== undefined);
  const resamples = bootstrap ? `the ${counted(bootstrap.resamples, "resample")}` : "resamples";
  const entries: [boolean, string, string][] = [
    [edges.some(({ directed }) => directed), "a -> b", "a is a direct cause of b."],
    [
      edges.some(({ directed }) => !directed),
      "a -- b",
      "One causes the other, but the data cannot tell which. The order shows one possible choice.",
    ],
    [
      has("weight"),
      "weight",
      "The change in b per unit of a, with the other direct causes of b held fixed.",
    ],
    [has("confidence"), "confidence", `The share of ${resamples} in which the two were joined.`],
    [
      has("directionConfidence"),
      "direction",
      "The share in which the edge was determined to point from a to b.",
    ],
  ];
  return entries.filter(([isUsed]) => isUsed).map(([, term, meaning]) => [term, meaning]);
}
