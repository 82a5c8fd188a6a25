import type { Chart } from "./chart.ts";

/** Draws a chart without a browser. The first call loads Vega. */
export async function toSvg(spec: Chart): Promise<string> {
  const [{ parse, View, logger, Error: errorsOnly }, { compile }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
  ]);
  const compiled = compile(JSON.parse(JSON.stringify(spec)), { logger: logger(errorsOnly) });
  const view = new View(parse(compiled.spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
