import { indexOfName } from "../base/errors.ts";
import type { Method } from "./method.ts";

// Each method loads on first use, which keeps the others off the start-up path.
const LOADERS = {
  "auto": () => import("./auto/method.ts"),
  "search": () => import("./search/method.ts"),
  "exact": () => import("./exact/method.ts"),
  "arcs": () => import("./arcs/method.ts"),
  "darls": () => import("./darls/method.ts"),
  "rrcf": () => import("./rrcf/method.ts"),
  "score-lingam": () => import("./score_lingam/method.ts"),
  "daguerreotype": () => import("./daguerreotype/method.ts"),
  "oslow": () => import("./oslow/method.ts"),
  "ges": () => import("./baselines/ges.ts"),
  "pc": () => import("./baselines/pc.ts"),
  "hill-climbing": () => import("./baselines/hill_climbing.ts"),
  "notears": () => import("./baselines/notears.ts"),
  "direct-lingam": () => import("./baselines/direct_lingam.ts"),
  "sortnregress": () => import("./baselines/sortnregress.ts"),
  "cam": () => import("./baselines/cam.ts"),
  "score": () => import("./baselines/score.ts"),
  "varsort": () => import("./baselines/varsort.ts"),
} satisfies Record<MethodName, unknown>;

/** A method of {@linkcode discover}. */
export type MethodName =
  | "auto"
  | "search"
  | "exact"
  | "arcs"
  | "darls"
  | "rrcf"
  | "score-lingam"
  | "daguerreotype"
  | "oslow"
  | "ges"
  | "pc"
  | "hill-climbing"
  | "notears"
  | "direct-lingam"
  | "sortnregress"
  | "cam"
  | "score"
  | "varsort";

/** The names of all methods, the default first. */
export const METHOD_NAMES: readonly MethodName[] = Object.keys(LOADERS) as MethodName[];

/** The method of this name. An unknown name is refused with a suggestion. */
export async function loadMethod(name: string): Promise<Method<unknown>> {
  const { method } = await LOADERS[METHOD_NAMES[indexOfName("method", name, METHOD_NAMES)]]();
  return method as Method<unknown>;
}
