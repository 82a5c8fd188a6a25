import { InputError } from "../../base/errors.ts";

/** Python writes NaN and Infinity, which JSON lacks; they become text. */
function quoteNonFinite(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(
    /"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN/g,
    (token) => token[0] === '"' ? token : `"${token}"`,
  );
}

function syntaxError(error: unknown, where = ""): InputError {
  const reason = (error as Error).message.replace(/\p{Cc}+/gu, " ");
  return new InputError(`It is not valid JSON${where}: ${reason}.`);
}

/** Text without the Markdown code fence that it may have been copied with. */
export function withoutFence(text: string): string {
  return /^\s*```/.test(text) ? text.replace(/^\s*```.*/, "").trimEnd().replace(/```$/, "") : text;
}

/** Parses JSON, or JSON Lines as a list. A syntax error is refused with its place. */
export function parseJson(source: string): unknown {
  const text = quoteNonFinite(withoutFence(source));
  try {
    return JSON.parse(text);
  } catch (error) {
    const lines = text.split(/\r\n?|\n/), filled = lines.filter((line) => line.trim() !== "");
    if (filled.length < 2 || !/^\s*[{[].*[}\]]\s*$/.test(filled[0])) throw syntaxError(error);
    return lines.flatMap((line, index) => {
      try {
        return line.trim() === "" ? [] : [JSON.parse(line)];
      } catch (error) {
        throw syntaxError(error, ` on line ${index + 1}`);
      }
    });
  }
}
