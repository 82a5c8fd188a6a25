import { Random } from "../../numeric/random.ts";
import type { Score } from "../scores/score.ts";
import type { Rules } from "./rules.ts";

/** A node with a set of parents: the offset of its record in a {@linkcode FamilyCache}. */
export type Family = number;

// A record, in 32-bit words. The cost takes two, and the parents follow in ascending order.
const COST = 0, NODE = 2, PARENT_COUNT = 3, HASH = 4, CHECK = 5, MOVES = 6, PARENTS = 7;
// A record's moves: two counts, a bit per variable that is a parent or worth adding, and then
// (variable, hint) pairs, removals first, then additions from the most promising down. A hint that
// proved false is negated.
const REMOVAL_COUNT = 0, ADDITION_COUNT = 1, INTEREST = 2;
/** Up to this length, insertion sorts faster than the built-in sort. */
const SHORT_LIST = 32;

/**
 * Remembers each family's cost and the changes worth trying, so that refitting a node is mostly
 * table look-ups. Records live in one flat array, out of the garbage collector's sight. What the
 * cache returns never depends on what it holds.
 */
export class FamilyCache {
  readonly score: Score;
  readonly #rules: Rules;
  readonly #maxBytes: number;
  readonly #interestWords: number;
  /** Random keys, two per variable as a parent and two as a child; a family's hash is their XOR. */
  readonly #keys: Int32Array;
  #words = new Int32Array(1 << 14);
  #hints = new Float32Array(this.#words.buffer);
  #costs = new Float64Array(this.#words.buffer);
  #end = 2;
  /** Open addressing; 0 marks a free slot. */
  #slots = new Int32Array(1 << 10);
  #count = 0;
  readonly #sortKeys: Float64Array;
  /** How many families the score has been asked to fit. */
  fits = 0;

  constructor(score: Score, rules: Rules, maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.score = score;
    this.#rules = rules;
    this.#sortKeys = new Float64Array(score.size);
    this.#interestWords = Math.ceil(score.size / 32);
    const random = new Random(0, "family keys");
    this.#keys = new Int32Array(4 * score.size).map(() => random.integer(2 ** 32));
  }

  /** Whether the owner should {@linkcode clear} it at the next chance. */
  get isFull(): boolean {
    return 4 * this.#end > 0.9 * this.#maxBytes;
  }

  /** Forgets everything. All families handed out become invalid. */
  clear(): void {
    this.#words.fill(0, 0, this.#end);
    this.#slots.fill(0);
    this.#end = 2;
    this.#count = 0;
  }

  cost(family: Family): number {
    return this.#costs[(family + COST) >> 1];
  }

  parentCount(family: Family): number {
    return this.#words[family + PARENT_COUNT];
  }

  parent(family: Family, index: number): number {
    return this.#words[family + PARENTS + index];
  }

  parents(family: Family): number[] {
    const parents: number[] = [];
    for (let i = 0; i < this.parentCount(family); i++) parents.push(this.parent(family, i));
    return parents;
  }

  hasParent(family: Family, variable: number): boolean {
    const words = this.#words, end = family + PARENTS + words[family + PARENT_COUNT];
    for (let at = family + PARENTS; at < end; at++) if (words[at] === variable) return true;
    return false;
  }

  /** Whether `variable` is a parent or worth adding. Only for families that {@linkcode fit} returned. */
  caresAbout(family: Family, variable: number): boolean {
    const words = this.#words;
    return (words[words[family + MOVES] + INTEREST + (variable >> 5)] & 1 << variable) !== 0;
  }

  /** The family of `node` with these parents. */
  find(node: number, parents: readonly number[]): Family {
    const keys = this.#keys;
    let hash = keys[4 * node + 2], check = keys[4 * node + 3];
    for (const parent of parents) {
      hash ^= keys[4 * parent];
      check ^= keys[4 * parent + 1];
    }
    return this.#lookUp(hash, check) ||
      this.#insert(node, parents.toSorted((a, b) => a - b), hash, check);
  }

  /** The family without `variable` among its parents. */
  without(family: Family, variable: number): Family {
    return this.hasParent(family, variable) ? this.#toggle(family, variable) : family;
  }

  /** The family with `variable` added to its parents, or dropped from them. */
  #toggle(family: Family, variable: number): Family {
    const hash = this.#words[family + HASH] ^ this.#keys[4 * variable];
    const check = this.#words[family + CHECK] ^ this.#keys[4 * variable + 1];
    const known = this.#lookUp(hash, check);
    if (known) return known;
    const parents: number[] = [];
    let isPlaced = false;
    for (let i = 0; i < this.parentCount(family); i++) {
      const parent = this.parent(family, i);
      if (!isPlaced && parent > variable) parents.push(variable);
      isPlaced ||= parent >= variable;
      if (parent !== variable) parents.push(parent);
    }
    if (!isPlaced) parents.push(variable);
    return this.#insert(this.#words[family + NODE], parents, hash, check);
  }

  /**
   * Shrinks and grows a family until no single change lowers its cost. It may take as parents the
   * variables whose position is below `limit`, other than `barred`, and also `admitted`.
   */
  fit(
    family: Family,
    position: Int32Array,
    limit: number,
    admitted: number,
    barred: number,
  ): Family {
    for (;;) {
      const moves = this.#words[family + MOVES] || this.#expand(family);
      const words = this.#words, hints = this.#hints;
      const removals = moves + INTEREST + this.#interestWords;
      const additions = removals + 2 * words[moves + REMOVAL_COUNT];
      let best = 0, bestHint = 0;
      for (let at = removals; at < additions; at += 2) {
        if (hints[at + 1] > bestHint) bestHint = hints[(best = at) + 1];
      }
      if (best === 0) best = this.#bestAddition(moves, position, limit, admitted, barred);
      if (best === 0) return family;
      const next = this.#toggle(family, words[best]);
      const cost = this.cost(family);
      if (this.cost(next) < cost || (cost === Infinity && best < additions)) family = next;
      else this.#hints[best + 1] *= -1;
    }
  }

  /** The most promising allowed addition that has not failed, unless too many better hints have. 0 if none. */
  #bestAddition(
    moves: number,
    position: Int32Array,
    limit: number,
    admitted: number,
    barred: number,
  ): number {
    const words = this.#words, hints = this.#hints;
    const start = moves + INTEREST + this.#interestWords + 2 * words[moves + REMOVAL_COUNT];
    let failures = 0;
    for (let at = start, end = start + 2 * words[moves + ADDITION_COUNT]; at < end; at += 2) {
      const variable = words[at];
      if ((position[variable] >= limit && variable !== admitted) || variable === barred) continue;
      if (hints[at + 1] > 0) return at;
      // Only failures that rank higher count, so the answer is that of an empty cache.
      if (++failures >= this.score.tries) break;
    }
    return 0;
  }

  /** Puts the (variable, hint) pairs from `start` to `end` in order of falling hints; ties keep their order. */
  #rank(start: number, end: number): void {
    // The bits of positive floats rank as the floats do.
    const words = this.#words, count = (end - start) / 2;
    if (count <= SHORT_LIST) {
      for (let next = start + 2; next < end; next += 2) {
        const variable = words[next], hint = words[next + 1];
        let at = next;
        for (; at > start && words[at - 1] < hint; at -= 2) {
          words[at] = words[at - 2];
          words[at + 1] = words[at - 1];
        }
        words[at] = variable;
        words[at + 1] = hint;
      }
      return;
    }
    const { size } = this.score, keys = this.#sortKeys.subarray(0, count);
    for (let i = 0; i < count; i++) {
      keys[i] = words[start + 2 * i] - size * words[start + 2 * i + 1];
    }
    keys.sort();
    for (let i = 0; i < count; i++) {
      const hint = -Math.floor(keys[i] / size);
      words[start + 2 * i] = keys[i] + size * hint;
      words[start + 2 * i + 1] = hint;
    }
  }

  #lookUp(hash: number, check: number): Family {
    const slots = this.#slots, words = this.#words, mask = slots.length - 1;
    for (let slot = hash & mask;; slot = (slot + 1) & mask) {
      const family = slots[slot];
      if (family === 0 || (words[family + HASH] === hash && words[family + CHECK] === check)) {
        return family;
      }
    }
  }

  #insert(node: number, parents: readonly number[], hash: number, check: number): Family {
    const length = (PARENTS + parents.length + 1) & ~1;
    this.#reserve(length);
    const family = this.#end, words = this.#words;
    this.#end += length;
    this.fits++;
    this.#costs[(family + COST) >> 1] = this.score.cost(node, parents);
    words[family + NODE] = node;
    words[family + PARENT_COUNT] = parents.length;
    words[family + HASH] = hash;
    words[family + CHECK] = check;
    for (let i = 0; i < parents.length; i++) words[family + PARENTS + i] = parents[i];
    if (2 * ++this.#count > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Int32Array(4 * old.length);
      for (let i = 0; i < old.length; i++) if (old[i] !== 0) this.#place(old[i]);
    }
    this.#place(family);
    return family;
  }

  #place(family: Family): void {
    const slots = this.#slots, mask = slots.length - 1;
    let slot = this.#words[family + HASH] & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = family;
  }

  /** Records the changes that the score hints at and the rules allow. */
  #expand(family: Family): number {
    const { size } = this.score, rules = this.#rules;
    this.#reserve(INTEREST + this.#interestWords + 2 * size + 2);
    const words = this.#words, stored = this.#hints, moves = this.#end;
    const node = words[family + NODE], parents = this.parents(family);
    const hints = this.score.hints(node, parents), interest = moves + INTEREST;
    const removals = interest + this.#interestWords;
    let at = removals;
    for (let i = 0; i < parents.length; i++) {
      const parent = parents[i];
      words[interest + (parent >> 5)] |= 1 << parent;
      if (hints[parent] > 0 && !rules.requires(parent, node)) {
        words[at++] = parent;
        stored[at++] = hints[parent];
      }
      hints[parent] = 0;
    }
    const additions = at;
    for (let variable = parents.length < rules.maxParents ? 0 : size; variable < size; variable++) {
      if (!(hints[variable] > 0) || !rules.allows(variable, node)) continue;
      words[interest + (variable >> 5)] |= 1 << variable;
      words[at++] = variable;
      stored[at++] = hints[variable];
    }
    this.#rank(additions, at);
    words[moves + REMOVAL_COUNT] = (additions - removals) / 2;
    words[moves + ADDITION_COUNT] = (at - additions) / 2;
    this.#end = (at + 1) & ~1;
    return words[family + MOVES] = moves;
  }

  #reserve(length: number): void {
    if (this.#end + length <= this.#words.length) return;
    const grown = Math.max(2 * this.#words.length, 2 * length);
    const buffer = this.#words.buffer.transferToFixedLength(4 * grown);
    this.#words = new Int32Array(buffer);
    this.#hints = new Float32Array(buffer);
    this.#costs = new Float64Array(buffer);
  }
}
