/** Every ordered choice of `count` different items. */
export function arrangements<T>(items: readonly T[], count: number = items.length): T[][] {
  if (count === 0) return [[]];
  return items.flatMap((item, at) =>
    arrangements(items.toSpliced(at, 1), count - 1).map((rest) => [item, ...rest])
  );
}

/** Every choice of `count` items, each in the order given. */
export function combinations<T>(items: readonly T[], count: number): T[][] {
  if (count === 0) return [[]];
  return items.flatMap((item, at) =>
    combinations(items.slice(at + 1), count - 1).map((rest) => [item, ...rest])
  );
}

/** Every sequence of `count` items, with repeats. */
export function sequences<T>(items: readonly T[], count: number): T[][] {
  if (count === 0) return [[]];
  return items.flatMap((item) => sequences(items, count - 1).map((rest) => [item, ...rest]));
}
