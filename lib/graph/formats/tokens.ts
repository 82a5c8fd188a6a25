import { InputError, quote } from "../../base/errors.ts";

interface Token {
  readonly text: string;
  readonly isQuoted: boolean;
  readonly offset: number;
}

/** A cursor over the words and signs of a small language. Its errors name the line. */
export class Tokens {
  readonly #source: string;
  readonly #language: string;
  readonly #tokens: Token[] = [];
  #next = 0;

  /** `pattern` is sticky. Its group `skip` marks spaces and comments, and `quoted` a string's inside. */
  constructor(source: string, pattern: RegExp, language: string) {
    this.#source = source;
    this.#language = language;
    for (let offset = pattern.lastIndex = 0; offset < source.length; offset = pattern.lastIndex) {
      const match = pattern.exec(source) ??
        this.fail(`did not expect ${quote(source[offset])}`, offset);
      const { skip, quoted } = match.groups!;
      if (skip === undefined) {
        this.#tokens.push({ text: quoted ?? match[0], isQuoted: quoted !== undefined, offset });
      }
    }
  }

  get isDone(): boolean {
    return this.#next === this.#tokens.length;
  }

  /** The next token, unless it is a quoted string, which is never a keyword or sign. */
  get bare(): string | undefined {
    const token = this.#tokens[this.#next];
    return token?.isQuoted ? undefined : token?.text;
  }

  take(): string {
    if (this.isDone) this.fail("it ends too early");
    return this.#tokens[this.#next++].text;
  }

  /** Takes the next token if it is this keyword or sign, in any letter case. */
  accept(word: string): boolean {
    const isMatch = this.bare?.toLowerCase() === word;
    if (isMatch) this.#next++;
    return isMatch;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.fail(`expected ${quote(word)} but found ${quote(this.take())}`);
  }

  fail(reason: string, offset: number = this.#tokens[this.#next - 1]?.offset ?? 0): never {
    const line = this.#source.slice(0, offset).split(/\r\n?|\n/).length;
    throw new InputError(`It is not valid ${this.#language} on line ${line}: ${reason}.`);
  }
}
