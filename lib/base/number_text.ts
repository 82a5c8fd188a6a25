/** A weight to three significant digits, for people to read. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e6 || size < 1e-4) return value.toExponential(2);
  return size >= 999.5 ? value.toFixed(0) : value.toPrecision(3);
}

/** A share as a whole percentage. Only all or none is shown as 100% or 0%. */
export function percent(share: number): string {
  return `${
    share > 0 && share < 1 ? Math.min(99, Math.max(1, Math.round(100 * share))) : 100 * share
  }%`;
}
