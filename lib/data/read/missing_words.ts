import type { ReadOptions } from "./options.ts";

const ALWAYS = new Set(["NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL", "?", "*"]);
/** These may be real labels, but never numbers. */
const AMONG_NUMBERS = /^(-?nan|na|n\/a|n\.a\.|null|none|\.{1,2}|[-–—]|\\N)$/i;

/** Tells which cells stand for a missing value. */
export class MissingWords {
  readonly #words: ReadonlySet<string>;
  readonly #keepsUsual: boolean;
  /** The numbers among the caller's words, so that `-999` also matches `-999.0`. */
  readonly numbers: readonly number[];

  constructor({ na = [], keepNa = false }: ReadOptions) {
    this.#words = new Set(["", ...na.map((word) => String(word).trim()), ...keepNa ? [] : ALWAYS]);
    this.#keepsUsual = keepNa;
    this.numbers = na.filter((word) => word !== "").map(Number).filter(Number.isFinite);
  }

  amongLabels(text: string): boolean {
    return this.#words.has(text);
  }

  amongNumbers(text: string): boolean {
    return this.#words.has(text) || (!this.#keepsUsual && AMONG_NUMBERS.test(text));
  }
}
