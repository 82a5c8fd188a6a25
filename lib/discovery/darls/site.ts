import type { Table } from "../../data/table.ts";
import { sum } from "../../numeric/arrays.ts";
import { codeColumn, type CodedColumn } from "./coded_column.ts";
import { LocalLoss } from "./local_loss.ts";
import { localUpdate } from "./local_update.ts";
import { answerLength, type AskSites, groupStarts, meanAnswers, type Task } from "./tasks.ts";
import type { Variable } from "./variables.ts";

/** How many nodes keep their collapsed rows between requests. */
const KEPT_LOSSES = 128;

/** The holder of some rows. It answers tasks with sums over all of them, and needs no history. */
export class Site {
  readonly #variables: readonly Variable[];
  readonly #columns: readonly CodedColumn[];
  readonly #losses = new Map<number, { readonly key: string; readonly loss: LocalLoss }>();

  constructor(table: Table, variables: readonly Variable[]) {
    this.#variables = variables;
    this.#columns = variables.map((variable) => codeColumn(table.column(variable.name), variable));
  }

  answer(task: Task): Float64Array {
    const loss = this.#lossFor(task);
    if (task.kind === "update") {
      return localUpdate(loss, groupStarts(this.#variables, task.node, task.parents), task);
    }
    const coefficients = new Float64Array(task.coefficients);
    const answer = new Float64Array(answerLength(this.#variables, task));
    if (task.kind === "evaluate") answer[0] = loss.evaluate(coefficients, answer.subarray(1));
    else this.#screen(loss.residuals(coefficients), answer);
    return answer;
  }

  #lossFor({ node, parents }: Task): LocalLoss {
    const key = parents.join(), kept = this.#losses.get(node);
    if (kept?.key === key) return kept.loss;
    const loss = new LocalLoss(this.#columns[node], parents.map((parent) => this.#columns[parent]));
    if (this.#losses.size >= KEPT_LOSSES) this.#losses.delete(this.#losses.keys().next().value!);
    this.#losses.set(node, { key, loss });
    return loss;
  }

  #screen(residuals: readonly Float64Array[], gradient: Float64Array): void {
    residuals.forEach((residual, c) => {
      let at = c;
      gradient[at] = sum(residual);
      for (const { levels, inputs, width } of this.#columns) {
        for (let i = 0; i < width; i++) {
          let total = 0;
          for (let row = 0; row < levels.length; row++) {
            total += residual[row] * inputs[levels[row] * width + i];
          }
          gradient[at += residuals.length] = total;
        }
      }
    });
  }
}

/** Sites in this process, one per table. */
export function localSites(tables: readonly Table[], variables: readonly Variable[]): AskSites {
  const sites = tables.map((table) => new Site(table, variables));
  const rows = tables.map(({ rowCount }) => rowCount);
  return (tasks) =>
    Promise.resolve(meanAnswers(sites.map((site) => tasks.map((task) => site.answer(task))), rows));
}
