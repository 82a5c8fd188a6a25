import { checkNumber, InputError } from "../../base/errors.ts";

/** Refuses anything but numbers below infinity. -Infinity stands for a weight of zero. */
export function checkLogWeights(logWeights: ArrayLike<number>): void {
  for (let i = 0; i < logWeights.length; i++) {
    if (typeof logWeights[i] !== "number" || !(logWeights[i] < Infinity)) {
      throw new InputError(`Log-weight ${i} must be finite or -Infinity; found ${logWeights[i]}.`);
    }
  }
}

/** The log-weights of the items in none of the lists. Refuses unknown and repeated items. */
export function logWeightsOutside(
  logWeights: ArrayLike<number>,
  ...lists: readonly ArrayLike<number>[]
): number[] {
  checkLogWeights(logWeights);
  const listed = new Uint8Array(logWeights.length), outside: number[] = [];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const item = checkNumber("An item", list[i], {
        integer: true,
        min: 0,
        max: logWeights.length - 1,
      });
      if (listed[item]++) throw new InputError(`Item ${item} is listed twice.`);
    }
  }
  for (let i = 0; i < listed.length; i++) if (!listed[i]) outside.push(logWeights[i]);
  return outside;
}
