/** Text that a spreadsheet would run, perhaps behind apostrophes. A signed number or a lone sign is harmless. */
const FORMULA = /^'*(?![+-]([\d.]+(e[+-]?\d+)?)?$)[=+\-@\t\r]/i;

/** Text as a CSV field: quoted if need be, and behind an apostrophe if a spreadsheet would run it. */
export function csvField(text: string): string {
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",;|\s\p{Cc}]|^[#%`]|^\/\//u.test(guarded)
    ? `"${guarded.replaceAll('"', '""')}"`
    : guarded;
}

/** Takes off the apostrophe that {@linkcode csvField} put on. */
export function unguard(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}
