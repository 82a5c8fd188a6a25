import { InputError, listNames, quote } from "../../base/errors.ts";
import {
  type CategoricalSummary,
  type Report,
  reportsByColumn,
  type SiteSummary,
} from "./summary.ts";

function checkSameColumns([first, ...others]: readonly SiteSummary[]): void {
  for (const other of others) {
    const gaps = [[first, other], [other, first]].flatMap(([has, lacks]) => {
      const known = new Set(lacks.columns.map(({ name }) => name));
      const absent = has.columns.map(({ name }) => name).filter((name) => !known.has(name));
      return absent.length > 0 ? [`site ${quote(lacks.name)} lacks ${listNames(absent)}`] : [];
    });
    if (gaps.length === 0) continue;
    throw new InputError(
      `Sites ${quote(first.name)} and ${quote(other.name)} have different columns: ${
        gaps.join(", and ")
      }. Rename columns, or leave them out at the sites.`,
    );
  }
}

/** Refuses labels that are more likely two spellings of one category than two categories. */
function checkSameLabels(reports: readonly Report<CategoricalSummary>[]): void {
  const refuse = (...sides: { site: string; labels: readonly string[] }[]): never => {
    const accounts = sides.map(({ site, labels }) => `${listNames(labels)} at site ${quote(site)}`);
    throw new InputError(
      `The categories of column ${quote(reports[0].name)} do not match: ${
        accounts.join(", but ")
      }. Use the same labels at all sites.`,
    );
  };
  const plain = (label: string): string => label.normalize("NFKC").trim().toLowerCase();
  const differing = [...new Map(reports.map((one) => [JSON.stringify(one.labels), one])).values()];
  for (const a of differing) {
    const others = differing.filter((other) => other !== a);
    for (const b of others) {
      const onlyInB = b.labels.filter((label) => !a.labels.includes(label));
      for (const label of a.labels.filter((label) => !b.labels.includes(label))) {
        const twin = onlyInB.find((other) => plain(other) === plain(label));
        if (twin !== undefined) refuse({ ...a, labels: [label] }, { ...b, labels: [twin] });
      }
    }
    // A site with a single category may simply serve one group, such as one sex.
    const varied = others.filter(({ labels }) => labels.length > 1);
    const isShared = varied.some(({ labels }) => labels.some((label) => a.labels.includes(label)));
    if (a.labels.length > 1 && varied.length > 0 && !isShared) refuse(a, varied[0]);
  }
}

/** Refuses, by name, sites whose tables do not describe the same things, and notes lesser gaps. */
export function checkCompatible(
  sites: readonly SiteSummary[],
  warn: (message: string) => void,
): void {
  checkSameColumns(sites);
  for (const [name, { numeric, categorical }] of reportsByColumn(sites)) {
    if (categorical.length === 0) continue;
    if (numeric.length > 0) {
      throw new InputError(
        `Column ${quote(name)} holds numbers at site ${quote(numeric[0].site)} but categories (${
          listNames(categorical[0].labels, 4)
        }) at site ${quote(categorical[0].site)}. Read it as the same kind at all sites.`,
      );
    }
    checkSameLabels(categorical);
    const all = [...new Set(categorical.flatMap(({ labels }) => labels))];
    const lacking = categorical.filter(({ labels }) => labels.length < all.length);
    if (lacking.length === 0) continue;
    const rare = all.filter((label) => lacking.some(({ labels }) => !labels.includes(label)));
    warn(
      `Not every site has every category of column ${quote(name)}: ${
        listNames(lacking.map(({ site }) => site), 4)
      } ${lacking.length > 1 ? "lack some of" : "lacks"} ${listNames(rare, 4)}.`,
    );
  }
}
