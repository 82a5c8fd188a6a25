/** What Jupyter shows for a value: content by MIME type. */
export type MimeBundle = Record<string, unknown>;

/** The kinds of value that draw themselves in a notebook. */
export type DisplayKind = "table" | "graph";

type Renderer = (kind: DisplayKind, value: unknown) => MimeBundle | Promise<MimeBundle>;

let renderer: Renderer | undefined;

/** Called by `plot`, which sits above the modules whose values it draws. */
export function setRenderer(next: Renderer): void {
  renderer = next;
}

/** Makes `value` draw itself in Jupyter. The hook is not enumerable, so the value stays plain. */
export function displayable<T extends object>(kind: DisplayKind, value: T): T {
  return Object.defineProperty(value, Symbol.for("Jupyter.display"), {
    value: () => renderer?.(kind, value) ?? { "text/plain": Deno.inspect(value) },
  });
}
