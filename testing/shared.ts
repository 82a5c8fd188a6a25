import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The root of the checkout. */
export const ROOT: string = dirname(import.meta.dirname!);

const DATA = Deno.env.get("PERMUTA_DATA") ?? join(ROOT, "../shared/data");
const REFERENCE = Deno.env.get("PERMUTA_REFERENCE") ?? join(DATA, "../reference");

/** The path of a public data file, such as `sachs/sachs.csv`. */
export function dataPath(file: string): string {
  return join(DATA, file);
}

/** The path of a reference file, such as `golden/graphs.json`. */
export function referencePath(file: string): string {
  return join(REFERENCE, file);
}

/** A test that needs something from outside the repository. Without it the test is skipped, and says why; in CI it fails. */
export function testIf(
  isPresent: boolean,
  need: string,
  name: string,
  fn: () => void | Promise<void>,
): void {
  const ignore = !isPresent && Deno.env.get("CI") !== "true";
  Deno.test({ name: ignore ? `${name} (skipped: needs ${need})` : name, ignore, fn });
}

/** A test that reads a file of {@linkcode dataPath}. */
export function testWithData(
  name: string,
  file: string,
  fn: (path: string) => void | Promise<void>,
): void {
  testIf(existsSync(dataPath(file)), `${file} under $PERMUTA_DATA`, name, () => fn(dataPath(file)));
}

/** A test that reads a file of {@linkcode referencePath}. */
export function testWithReference(
  name: string,
  file: string,
  fn: (path: string) => void | Promise<void>,
): void {
  testIf(
    existsSync(referencePath(file)),
    `${file} under $PERMUTA_REFERENCE`,
    name,
    () => fn(referencePath(file)),
  );
}
