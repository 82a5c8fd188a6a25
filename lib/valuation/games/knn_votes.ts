import { compileKernel, instantiateKernel } from "../../numeric/wasm.ts";
import type { AddPlayers } from "../game.ts";
import type { Classes } from "./features.ts";
import { WASM } from "./votes_wasm.ts";

interface Kernel {
  setSizes(...sizes: number[]): void;
  setInputs(ranks: number, classAt: number, testClass: number, changed: number): void;
  start(voters: number, farthest: number, tallies: number, credits: number): void;
  add(player: number, label: number, countsVotes: boolean): number;
}

/** Ranks are unsigned 16-bit numbers, and tallies signed ones. */
export const MOST_ROWS = 65_536;
export const MOST_NEIGHBOURS = 32_000;

let compiled: WebAssembly.Module | undefined;

/**
 * Makes the `grow` of a nearest-neighbour game. `ranked` lists, for each test row in turn, the
 * training rows from nearest to farthest.
 */
export function growingVotes(
  ranked: Uint16Array,
  classes: Classes,
  neighbours: number,
  countsVotes: boolean,
): () => AddPlayers {
  const players = classes.train.length, tests = classes.test.length;
  const lanes = 64 * Math.ceil(tests / 64);
  const voterBytes = 16 + 8 * Math.ceil(players / 64),
    tallyBytes = 32 * Math.ceil(classes.count / 16);
  let end = 0;
  const reserve = (bytes: number): number => {
    const start = end;
    end += 64 * Math.ceil(bytes / 64);
    return start;
  };
  // For each player, its rank on every test row, padded to whole vectors.
  const ranksAt = reserve(2 * players * lanes);
  // The class of each entry of `ranked`, the class of each test row, and a list of test rows.
  const classesAt = reserve(2 * ranked.length), testClassAt = reserve(4 * tests);
  const changedAt = reserve(4 * tests);
  // For each test row: a bit for each rank that has ever voted, the rank of its farthest voter,
  // the votes of each class, and its share of a right answer.
  const votersAt = reserve(voterBytes * tests), farthestAt = reserve(2 * lanes);
  const talliesAt = reserve(tallyBytes * tests), creditsAt = reserve(8 * tests);

  const { kernel, memory: { buffer } } = instantiateKernel<Kernel>(
    compiled ??= compileKernel(WASM),
    end,
  );
  const ranks = new Uint16Array(buffer, ranksAt, players * lanes);
  const classAt = new Uint16Array(buffer, classesAt, ranked.length);
  for (let test = 0, at = 0; test < tests; test++) {
    for (let rank = 0; rank < players; rank++, at++) {
      ranks[ranked[at] * lanes + test] = rank;
      classAt[at] = classes.train[ranked[at]];
    }
  }
  new Int32Array(buffer, testClassAt).set(classes.test);
  kernel.setSizes(players, tests, lanes, neighbours, voterBytes, tallyBytes);
  kernel.setInputs(ranksAt, classesAt, testClassAt, changedAt);

  const state = new Uint8Array(buffer, votersAt, end - votersAt);
  let owner: unknown;
  return () => {
    const members: number[] = [], isMember = new Uint8Array(players);
    let correct = 0;
    return (arrivals) => {
      // The kernel holds one coalition, so one that was interrupted by another is replayed.
      if (owner !== members) {
        owner = members;
        state.fill(0);
        kernel.start(votersAt, farthestAt, talliesAt, creditsAt);
        for (const player of members) kernel.add(player, classes.train[player], countsVotes);
      }
      for (const player of arrivals) {
        if (isMember[player] !== 0) throw new RangeError(`Row ${player} is unknown or already in.`);
        isMember[player] = 1;
        members.push(player);
        correct = kernel.add(player, classes.train[player], countsVotes);
      }
      return correct / (countsVotes ? neighbours * tests : tests);
    };
  };
}
