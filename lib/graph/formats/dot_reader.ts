import { quote } from "../../base/errors.ts";
import type { Graph } from "../graph.ts";
import { GraphBuilder, refuseMark } from "./builder.ts";
import { Tokens } from "./tokens.ts";

// DAGitty's language is a dialect of DOT, so one reader serves both.

const TOKEN =
  /(?<skip>\s+|\/\/.*|#.*|\/\*[^]*?\*\/)|"(?<quoted>(?:[^"\\]|\\[^])*)"|<->|<-@|@->|@-@|@--|--@|->|<-|--|[{}[\];,=:]|<(?:[^<>]|<[^<>]*>)*>|-?[\w.\u0080-\uffff]+(?:(?<=\de)[+-]\d+)?/y;
const ARROW = /^[-<@]-?[->@]$/;
const MAX_DEPTH = 100;

function unescaped(text: string): string {
  return text.replace(/\\(["\\n]|\r?\n)|&amp;|&#(\d{1,3});/g, (_, sign, code) => {
    if (sign === undefined) return code === undefined ? "&" : String.fromCharCode(code);
    return sign === "n" ? "\n" : sign.endsWith("\n") ? "" : sign;
  });
}

/** Whether text opens as DOT or DAGitty does. */
export function isDot(text: string): boolean {
  const start = text.slice(0, 10_000).replace(/^\s*(\/\/|#).*|\/\*[^]*?\*\//gm, "");
  return /^\s*(strict\s+)?((di)?graph|p?dag|[mp]ag)\b\s*("[^"]*"|[^\s{]+)?\s*\{/i.test(start);
}

type Attributes = Readonly<Record<string, string | undefined>>;

class DotReader {
  readonly graph = new GraphBuilder();
  readonly #tokens: Tokens;

  constructor(text: string) {
    const tokens = this.#tokens = new Tokens(text, TOKEN, "DOT or DAGitty");
    tokens.accept("strict");
    tokens.take();
    if (tokens.bare !== "{") tokens.take();
    this.#block({}, 0);
    if (!tokens.isDone) tokens.fail(`found ${quote(tokens.take())} after the end of the graph`);
  }

  #name(): string {
    const tokens = this.#tokens, { bare } = tokens, text = tokens.take();
    if (bare === undefined) return unescaped(text);
    return /^[{}[\];,=:]$/.test(bare) || ARROW.test(bare)
      ? tokens.fail(`expected a name but found ${quote(bare)}`)
      : bare;
  }

  #attributes(): Attributes {
    const tokens = this.#tokens, pairs: string[][] = [];
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        if (tokens.accept(",") || tokens.accept(";")) continue;
        pairs.push([this.#name(), tokens.accept("=") ? this.#name() : ""]);
      }
    }
    return Object.fromEntries(pairs);
  }

  /** Reads `{ ... }` and returns the variables named in it. */
  #block(defaults: Attributes, depth: number): string[] {
    const tokens = this.#tokens, names = new Set<string>();
    tokens.expect("{");
    if (depth > MAX_DEPTH) tokens.fail("its braces nest too deeply");
    while (!tokens.accept("}")) {
      if (tokens.accept(";") || tokens.accept(",")) continue;
      if (tokens.accept("edge")) defaults = { ...defaults, ...this.#attributes() };
      else if (tokens.accept("node") || tokens.accept("graph")) this.#attributes();
      else for (const name of this.#statement(defaults, depth)) names.add(name);
    }
    return [...names];
  }

  #operand(defaults: Attributes, depth: number): string[] {
    const tokens = this.#tokens;
    if (tokens.accept("subgraph") && tokens.bare !== "{") tokens.take();
    if (tokens.bare === "{") return this.#block(defaults, depth + 1);
    const name = this.#name(), isSetting = tokens.accept("=");
    if (isSetting) this.#name();
    while (tokens.accept(":")) this.#name();
    return isSetting ? [] : [this.graph.variable(name)];
  }

  #statement(defaults: Attributes, depth: number): string[] {
    const tokens = this.#tokens, groups = [this.#operand(defaults, depth)], marks: string[] = [];
    while (ARROW.test(tokens.bare ?? "")) {
      marks.push(tokens.take());
      groups.push(this.#operand(defaults, depth));
    }
    const { dir, coefficient, beta, confidence, directionConfidence } = {
      ...defaults,
      ...this.#attributes(),
    };
    marks.forEach((written, index) => {
      const mark = dir === "none"
        ? "--"
        : dir === "back"
        ? "<-"
        : dir === "both"
        ? "<->"
        : dir === "forward"
        ? "->"
        : written;
      const fields = {
        weight: coefficient ?? beta,
        confidence,
        directionConfidence,
        directed: mark !== "--",
      };
      for (const left of groups[index]) {
        for (const right of groups[index + 1]) {
          if (mark === "<-") this.graph.edge(right, left, fields);
          else if (mark === "->" || mark === "--") this.graph.edge(left, right, fields);
          else refuseMark(left, mark, right);
        }
      }
    });
    return groups.flat();
  }
}

/** Reads DOT or DAGitty. Variables are named by their ids, not their labels. */
export function parseDot(text: string): Graph {
  return new DotReader(text).graph.finish();
}
