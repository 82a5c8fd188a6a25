import type { MimeBundle } from "../base/display.ts";
import { toSvg } from "./svg.ts";

/** A Vega-Lite specification with its data inline. It is plain JSON, and draws itself in Jupyter. */
export type Chart = Readonly<Record<string, unknown>>;

/** Okabe and Ito's colours, which stay apart under colour blindness, then Paul Tol's. */
export const PALETTE: readonly string[] = [
  "#0072B2",
  "#D55E00",
  "#009E73",
  "#E69F00",
  "#CC79A7",
  "#56B4E9",
  "#000000",
  "#999999",
  "#332288",
  "#999933",
  "#882255",
  "#44AA99",
];

export const FONT = "Helvetica, Arial, sans-serif";

const THEME = {
  font: FONT,
  background: "white",
  view: { stroke: null },
  mark: { color: PALETTE[0] },
  range: { category: PALETTE },
  title: { fontSize: 14, anchor: "start", offset: 10, subtitleColor: "#555" },
  axis: { labelFontSize: 11, titleFontSize: 12, gridColor: "#e8e8e8", labelLimit: 260 },
  legend: { labelFontSize: 11, titleFontSize: 12, labelLimit: 260 },
  header: { labelFontSize: 12, titleFontSize: 12, labelFontWeight: "bold" },
};

/** JupyterLab and VS Code know version 5, and the builders use nothing newer. */
export const VEGA_LITE_TYPE = "application/vnd.vegalite.v5+json";

/** The interactive chart, and a picture of it for viewers that run no scripts. */
async function chartBundle(spec: Chart): Promise<MimeBundle> {
  return { [VEGA_LITE_TYPE]: { ...spec }, "image/svg+xml": await toSvg(spec) };
}

/** Gives any Vega-Lite specification the house style, and makes it draw itself in Jupyter. */
export function chart(spec: Chart): Chart {
  const styled = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    ...spec,
    config: { ...THEME, ...spec.config as object },
  };
  return Object.defineProperty(styled, Symbol.for("Jupyter.display"), {
    value: () => chartBundle(styled),
  });
}
