import { displayable } from "../base/display.ts";
import { indexOfName, InputError, quote } from "../base/errors.ts";
import { findCycle, parentsFromArcs } from "../graph/dag.ts";
import { describeCycle, numberedArcs } from "../graph/graph.ts";
import { Tokens } from "../graph/formats/tokens.ts";
import { range, sum } from "../numeric/arrays.ts";
import type { BayesianNetwork, NetworkNode } from "./network.ts";
import { gunzipIfNeeded } from "./read/archive.ts";
import { decodeText } from "./read/encoding.ts";

const TOKEN =
  /(?<skip>[\s,]+|\/\/.*|\/\*[^]*?\*\/)|"(?<quoted>[^"]*)"|[{}()[\];|]|[^\s,{}()[\];|"]+/y;
const MAX_ROWS = 1e7;

/** Whether text looks like a network in the Bayesian Interchange Format. */
export function isBif(text: string): boolean {
  return /^\s*variable\s+\S[^{\n]*\s*\{/m.test(text) && /\btype\s+discrete\b/.test(text);
}

function wordsUntil(tokens: Tokens, end: string): string[] {
  const words: string[] = [];
  while (!tokens.accept(end)) if (!tokens.accept("|")) words.push(tokens.take());
  return words;
}

function readStates(tokens: Tokens, name: string): string[] {
  let states: string[] = [];
  tokens.expect("{");
  while (!tokens.accept("}")) {
    if (tokens.accept("type")) {
      tokens.expect("discrete");
      tokens.expect("[");
      const count = Number(wordsUntil(tokens, "]")[0]);
      tokens.expect("{");
      states = wordsUntil(tokens, "}");
      if (new Set(states).size !== count) {
        tokens.fail(`${quote(name)} needs ${count} different states`);
      }
      tokens.accept(";");
    } else wordsUntil(tokens, ";");
  }
  return states.length > 0 ? states : tokens.fail(`${quote(name)} has no states`);
}

function readNode(tokens: Tokens, statesOf: ReadonlyMap<string, string[]>): NetworkNode {
  tokens.expect("(");
  const family = wordsUntil(tokens, ")"), [name, ...parents] = family;
  if (family.length === 0 || new Set(family).size < family.length) {
    tokens.fail("expected a variable and its parents");
  }
  const [states, ...inputs] = family.map((member) =>
    statesOf.get(member) ?? tokens.fail(`the variable ${quote(member)} is not declared`)
  );
  const count = inputs.reduce((product, { length }) => product * length, 1);
  if (count > MAX_ROWS) tokens.fail(`the table of ${quote(name)} has more than ${MAX_ROWS} rows`);
  const numbers = (wanted: number): number[] => {
    const values = wordsUntil(tokens, ";").map(Number);
    if (values.length === wanted && values.every((value) => value >= 0)) return values;
    return tokens.fail(`${quote(name)} needs ${wanted} probabilities here`);
  };
  let rows: number[][] = [], fallback: number[] | undefined;
  tokens.expect("{");
  while (!tokens.accept("}")) {
    if (tokens.accept("table")) {
      // In a whole table the variable's own state changes slowest.
      const values = numbers(count * states.length);
      rows = range(count).map((row) => states.map((_, state) => values[state * count + row]));
    } else if (tokens.accept("default")) fallback = numbers(states.length);
    else if (tokens.accept("(")) {
      const given = wordsUntil(tokens, ")");
      if (given.length !== parents.length) {
        tokens.fail(`${quote(name)} has ${parents.length} parents`);
      }
      const row = inputs.reduce(
        (place, known, i) =>
          place * known.length + indexOfName(`state of ${quote(parents[i])}:`, given[i], known),
        0,
      );
      rows[row] = numbers(states.length);
    } else wordsUntil(tokens, ";");
  }
  const probabilities = range(count).map((index) => {
    const row = rows[index] ?? fallback ?? tokens.fail(`the table of ${quote(name)} lacks a row`),
      total = sum(row);
    if (Math.abs(total - 1) > 0.02) {
      tokens.fail(`a row of ${quote(name)} adds up to ${total}, not 1`);
    }
    return row.map((value) => value / total);
  });
  return { name, states, parents, probabilities };
}

/** Reads a network in the Bayesian Interchange Format, plain or gzipped. See {@linkcode sampleNetwork}. */
export async function parseBif(source: Uint8Array | string): Promise<BayesianNetwork> {
  const text = decodeText(typeof source === "string" ? source : await gunzipIfNeeded(source));
  const tokens = new Tokens(text, TOKEN, "BIF");
  const statesOf = new Map<string, string[]>(), found = new Map<string, NetworkNode>();
  while (!tokens.isDone) {
    if (tokens.accept("network")) wordsUntil(tokens, "}");
    else if (tokens.accept("variable")) {
      const name = tokens.take();
      if (statesOf.has(name)) tokens.fail(`${quote(name)} is declared twice`);
      statesOf.set(name, readStates(tokens, name));
    } else {
      tokens.expect("probability");
      const node = readNode(tokens, statesOf);
      found.set(node.name, node);
    }
  }
  const variables = [...statesOf.keys()];
  if (variables.length === 0) throw new InputError("The network has no variables.");
  const nodes = variables.map((name) =>
    found.get(name) ?? tokens.fail(`${quote(name)} has no probabilities`)
  );
  const edges = nodes.flatMap(({ name, parents }) => parents.map((from) => ({ from, to: name })));
  const cycle = findCycle(parentsFromArcs(variables.length, numberedArcs({ variables, edges })));
  if (cycle) throw new InputError(`The network has a cycle: ${describeCycle(cycle, variables)}.`);
  return displayable("graph", { variables, edges, nodes });
}
