import type { Chart } from "./chart.ts";
import { printable } from "./markup.ts";

/** Vega gives every mark a label for screen readers, which triples the size of a file. */
function compact(svg: string): string {
  return svg.replace(
    /<path aria-label="[^"]*" role="graphics-symbol" aria-roledescription="[^"]*"/g,
    "<path",
  ).replace(/<[^>]*? (d|transform)="[^"]*"/g, (tag) => tag.replace(/(\.\d\d)\d+(?![\de])/g, "$1"));
}

/** Draws a chart without a browser. The first call loads Vega. */
export async function toSvg(spec: Chart): Promise<string> {
  const [{ parse, View, logger, Error: errorsOnly }, { compile }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
  ]);
  const compiled = compile(JSON.parse(JSON.stringify(spec)), { logger: logger(errorsOnly) });
  const view = new View(parse(compiled.spec), { renderer: "none" });
  try {
    return printable(compact(await view.toSVG()));
  } finally {
    view.finalize();
  }
}
