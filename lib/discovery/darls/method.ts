import { InputError } from "../../base/errors.ts";
import { numberSetting } from "../../base/settings.ts";
import type { Table } from "../../data/table.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import type { Method } from "../method.ts";
import { ASSUMPTIONS, coordinate, MAX_VARIABLES } from "./coordinate.ts";
import { type DarlsSettings, SETTINGS } from "./settings.ts";
import { localSites } from "./site.ts";
import { summarise } from "./summary.ts";
import { agreeOnVariables } from "./variables.ts";

/** Deals the rows out at random, as evenly as they go. */
function dealRows(table: Table, sites: number, seed: number): Table[] {
  if (sites > table.rowCount) {
    throw new InputError(`Cannot deal ${table.rowCount} rows out to ${sites} sites.`);
  }
  const rows = new Random(seed, "darls sites").permutation(table.rowCount);
  const edge = (site: number): number => Math.floor(site * rows.length / sites);
  return range(sites).map((site) => table.takeRows(rows.slice(edge(site), edge(site + 1))));
}

/** DARLS on one table, whose rows are dealt out to sites in this process. */
export const method: Method<DarlsSettings & { readonly sites: number }> = {
  assumptions: ASSUMPTIONS,
  handles: ["categories", "knowledge"],
  maxVariables: MAX_VARIABLES,
  settings: {
    sites: numberSetting(1, "sites to deal the rows out to", { integer: true, min: 1 }),
    ...SETTINGS,
  },
  quickSettings: { sites: 2, steps: 100 },
  async learn(problem, settings) {
    const { table, rowCount: rows, seed } = problem;
    const whole = [summarise("1", table)];
    const poisson = settings.poisson === "all"
      ? "all"
      : settings.poisson.filter((name) => !problem.setAside.includes(name));
    const variables = agreeOnVariables(whole, table.names, { ...settings, poisson }, problem.warn);
    const ask = localSites(dealRows(table, settings.sites, seed), variables);
    return await coordinate({ ...problem, variables, rows, ask, settings });
  },
};
