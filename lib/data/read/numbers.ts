/** The sign between the whole and the fractional part of a number. */
export type DecimalMark = "." | ",";

const PLAIN = {
  ".": /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i,
  ",": /^\s*[+-]?(\d+(,\d+)?|,\d+)(e[+-]?\d+)?\s*$/i,
};
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([, '’])(\d{2,3}\1)*\d{3}(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’])(\d{3}\1)*\d{3}(,\d+)?$/,
};

/** The value of a numeral such as `-1.5e3`, or NaN. Unlike `Number`, it refuses `0x1F` and blanks. */
export function parsePlainText(text: string, mark: DecimalMark): number {
  return PLAIN[mark].test(text) ? Number(mark === "," ? text.replace(",", ".") : text) : NaN;
}

/** Also reads numbers as people write them: grouped, full-width, or negative by a typeset minus or brackets. */
export function parseWritten(text: string, mark: DecimalMark): number {
  const plain = text.replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (sign) => sign.normalize("NFKC"))
    .replace(/[−–]/g, "-").replace(/^\((\d[\d.,]*)\)$/, "-$1");
  if (/^[+-]?(inf|infinity|∞)$/i.test(plain)) return Infinity;
  const grouping = GROUPED[mark].exec(plain)?.[1];
  return parsePlainText(grouping ? plain.replaceAll(grouping, "") : plain, mark);
}

/** Splits `$1,200` or `12 %` into the numeral and its currency or percent sign. */
export function splitSymbol(text: string): { numeral: string; symbol: string } {
  const match = /^([+-]?)(\p{Sc})\s?(.+)$/u.exec(text);
  if (match) return { numeral: match[1] + match[3], symbol: match[2] };
  const symbol = /[%\p{Sc}]$/u.exec(text)?.[0] ?? "";
  return { numeral: text.slice(0, text.length - symbol.length).trimEnd(), symbol };
}

/** Whether text reads as a number under either decimal mark. */
export function isNumeral(text: string): boolean {
  if (PLAIN["."].test(text)) return true;
  const { numeral } = splitSymbol(text);
  return !Number.isNaN(parseWritten(numeral, ".")) || !Number.isNaN(parseWritten(numeral, ","));
}

const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 2 ** 27 + 1;
const PLUS = 43, MINUS = 45, ZERO = 48, LETTER_E = 101;

/** `a * b` minus its rounded value, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a), aLow = a - aHigh;
  const bHigh = SPLITTER * b - (SPLITTER * b - b), bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `(head * shift + tail) / scale`, correctly rounded, or NaN if it lies too near a tie to tell. */
function divideLong(head: number, shift: number, tail: number, scale: number): number {
  const high = head * shift, low = productError(head, shift, high) + tail;
  const first = high / scale, back = first * scale;
  const second = (high - back - productError(first, scale, back) + low) / scale;
  const below = first + second * (1 - 1e-9);
  return below === first + second * (1 + 1e-9) ? below : NaN;
}

/**
 * The value of the numeral in `bytes[start..end)`, bit for bit what `Number` gives, without making
 * a string. NaN for anything else, and for the rare numeral that needs more than double-doubles.
 */
export function parsePlainBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  markCode: number,
): number {
  const isNegative = bytes[start] === MINUS;
  let at = isNegative || bytes[start] === PLUS ? start + 1 : start;
  // Digits gather in 32-bit integers, which is quicker than in a double: 9, then 6, then the rest.
  let top = 0, middle = 0, tail = 0, laterDigits = 0, markAt = -1;
  const first = at;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== markCode || markAt >= 0) break;
      markAt = at;
    } else if (top < 1e8) top = top * 10 + digit | 0;
    else if (laterDigits++ < 6) middle = middle * 10 + digit | 0;
    else tail = tail * 10 + digit | 0;
  }
  const tailDigits = Math.max(0, laterDigits - 6),
    head = top * POWERS[laterDigits - tailDigits] + middle;
  if (at === first || markAt === at - 1) return NaN;
  let decimals = markAt < 0 ? 0 : at - markAt - 1;
  if (at < end) {
    if ((bytes[at++] | 32) !== LETTER_E) return NaN;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    if (at >= end) return NaN;
    let exponent = 0;
    for (; at < end; at++) {
      if ((bytes[at] - ZERO) >>> 0 > 9) return NaN;
      exponent = exponent * 10 + bytes[at] - ZERO;
    }
    decimals -= sign * exponent;
  }
  if (decimals > 22 || decimals < -22 || tailDigits > 7) return NaN;
  let value = NaN;
  if (tailDigits === 0) value = decimals < 0 ? head * POWERS[-decimals] : head / POWERS[decimals];
  else if (decimals >= 0) value = divideLong(head, POWERS[tailDigits], tail, POWERS[decimals]);
  return isNegative ? -value : value;
}
