import { InputError } from "../../base/errors.ts";

const LAPSE =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|-?Infinity|NaN|\/\/.*|\/\*[^]*?\*\/|^#.*|,(?=\s*[\]}])/gm;

/** Blanks comments and trailing commas, and quotes the NaN and Infinity that Python writes. */
function withoutLapses(text: string): string {
  return text.replace(LAPSE, (token) => {
    if (token[0] === '"') return token;
    return /^[-IN]/.test(token) ? `"${token}"` : token.replace(/./g, " ");
  });
}

/** The first characters of a text, past any comments, which show whether it is JSON. */
export function openingOf(text: string): string {
  return withoutLapses(withoutFence(text.slice(0, 4096))).trimStart();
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
  const text = withoutLapses(withoutFence(source));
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
