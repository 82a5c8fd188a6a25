/**
 * The half-width, in standard errors, of a Student interval that covers the share `level`. It is
 * found by bisection, as the library's own quantile function needs access to the environment.
 */
export async function studentReach(level: number): Promise<(degreesOfFreedom: number) => number> {
  const { default: cdf } = await import("@stdlib/stats-base-dists-t-cdf");
  return (degreesOfFreedom) => {
    const isShort = (reach: number): boolean => 2 * cdf(-reach, degreesOfFreedom) > 1 - level;
    let low = 0, high = 1;
    while (isShort(high)) [low, high] = [high, 2 * high];
    while (high - low > 1e-14 * high) {
      const middle = (low + high) / 2;
      if (isShort(middle)) low = middle;
      else high = middle;
    }
    return high;
  };
}
