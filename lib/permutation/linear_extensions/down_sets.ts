import { logSumExp, range } from "../../numeric/arrays.ts";
import { classIndex, type OrderLaw } from "./order_law.ts";

/** One way to step down from a down-set: its last player leaves. */
export interface Removal {
  /** The kind of player that leaves. */
  readonly kind: number;
  /** How many players of that kind could be the one. */
  readonly choices: number;
  /** The index of the down-set that remains. */
  readonly rest: number;
  /** The chance of this step, given the down-set. */
  probability: number;
}

/** The steps down from each down-set. The full set is first, the empty one last, sizes never rise. */
export type Lattice = readonly (readonly Removal[])[];

interface DownSet {
  /** How many players of each kind it holds. */
  readonly counts: Int32Array;
  /** The kinds in it that precede nothing in it, in rising order. */
  readonly last: readonly number[];
}

/**
 * Lists the down-sets, or gives up once there are more than `limit`. Players of one kind must be
 * twins; sets that differ only in which twins they hold count as one. By default each player is
 * its own kind, so a kind is a player's index.
 */
export function downSetLattice(
  law: OrderLaw,
  limit: number,
  kinds: readonly (readonly number[])[] = range(law.weights.length).map((player) => [player]),
): Lattice | undefined {
  const cellOfPlayer = classIndex(law.cells);
  const cellOf = kinds.map(([player]) => cellOfPlayer[player]);
  const kindsIn = law.cells.map((): number[] => []);
  cellOf.forEach((cell, kind) => kindsIn[cell].push(kind));
  const subsetsOf = (last: readonly number[], counts: Int32Array): number =>
    last.reduce((product, kind) => product * (counts[kind] + 1), 1);
  const full = Int32Array.from(kinds, (members) => members.length);
  if (kindsIn.some((inCell) => subsetsOf(inCell, full) > limit)) return undefined;

  const lastAfter = ({ counts, last }: DownSet, left: number): readonly number[] => {
    if (counts[left] > 0) return last;
    const isGone = (cell: number): boolean => kindsIn[cell].every((kind) => counts[kind] === 0);
    const freed = law.parents[cellOf[left]].filter((cell) => law.children[cell].every(isGone));
    return last.filter((kind) => kind !== left)
      .concat(freed.flatMap((cell) => kindsIn[cell])).sort((a, b) => a - b);
  };

  const lattice: Removal[][] = [], logMeanWeights: number[] = [];
  const ends = range(kinds.length).filter((kind) => law.children[cellOf[kind]].length === 0);
  let level: DownSet[] = [{ counts: full, last: ends }], found = 1;
  while (level.length > 0) {
    const below: DownSet[] = [], indices = new Map<string, number>();
    for (const set of level) {
      const { counts, last } = set;
      if (found > limit || subsetsOf(last, counts) > limit) return undefined;
      let size = 0, weight = 0;
      lattice.push(last.map((kind) => {
        const choices = counts[kind]--, next = lastAfter(set, kind);
        size += choices;
        weight += choices * law.weights[kinds[kind][0]];
        // A down-set is known by its last players, which are far fewer than its members.
        const key = next.map((other) => other + kinds.length * counts[other]).join();
        if (!indices.has(key)) {
          indices.set(key, found++);
          below.push({ counts: counts.slice(), last: next });
        }
        counts[kind]++;
        return { kind, choices, rest: indices.get(key)!, probability: 0 };
      }));
      logMeanWeights.push(Math.log(weight / size));
    }
    level = below;
  }
  setProbabilities(lattice, logMeanWeights);
  return lattice;
}

/** Z(S) = sum over last players x of Z(S - x) / their mean weight; a step's chance is its share. */
function setProbabilities(lattice: Lattice, logMeanWeights: readonly number[]): void {
  const logZ = new Float64Array(lattice.length);
  for (let set = lattice.length - 2; set >= 0; set--) {
    const terms = lattice[set].map(({ choices, rest }) => Math.log(choices) + logZ[rest]);
    const total = logSumExp(terms);
    lattice[set].forEach((removal, i) => removal.probability = Math.exp(terms[i] - total));
    logZ[set] = total - logMeanWeights[set];
  }
}

/** The players of a down-set, in rising order, where each player is its own kind. */
export function membersOf(lattice: Lattice, set: number): number[] {
  const members: number[] = [];
  for (let at = set; lattice[at].length > 0; at = lattice[at][0].rest) {
    members.push(lattice[at][0].kind);
  }
  return members.sort((a, b) => a - b);
}
