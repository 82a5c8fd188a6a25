// Notebooks as plain text, in the "percent" format that Jupytext and VS Code also read.

/** A cell of an `.ipynb` file. */
export interface NotebookCell {
  cell_type: string;
  id?: string;
  metadata: object;
  source: string | string[];
  execution_count?: number | null;
  outputs?: { output_type: string; evalue?: string; data?: Record<string, unknown> }[];
}

/** An `.ipynb` file. */
export interface Notebook {
  cells: NotebookCell[];
  metadata: object;
  nbformat: number;
  nbformat_minor: number;
}

/** A line `// %%` starts a code cell, and `// %% [markdown]` a cell of commented prose. */
export function notebookFromText(text: string): Notebook {
  const cells = text.replaceAll("\r\n", "\n").split(/^(?=\/\/ %%)/m).flatMap((block, index) => {
    const isProse = block.startsWith("// %% [markdown]"), body = block.replace(/^\/\/ %%.*/, "");
    const source = (isProse ? body.replace(/^\/\/ ?/gm, "") : body).trim().split(/(?<=\n)/);
    const cell: NotebookCell = isProse
      ? { cell_type: "markdown", metadata: {}, source }
      : { cell_type: "code", execution_count: null, metadata: {}, outputs: [], source };
    return source[0] ? [{ ...cell, id: `cell-${index}` }] : [];
  });
  const kernelspec = { display_name: "Deno", language: "typescript", name: "deno" };
  return { cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 };
}

/** The inverse of {@linkcode notebookFromText}, without the outputs. */
export function notebookToText({ cells }: Notebook): string {
  return cells.map(({ cell_type, source }) => {
    const text = [source].flat().join("");
    if (cell_type === "code") return `// %%\n${text}\n`;
    return `// %% [markdown]\n${
      text.split("\n").map((line) => `// ${line}`.trimEnd()).join("\n")
    }\n`;
  }).join("\n");
}
