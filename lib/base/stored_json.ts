import { crc32 } from "node:zlib";
import * as v from "valibot";
import { InputError } from "./errors.ts";

/** A kind of JSON file that one run writes and a later one, or a later release, opens. */
export interface StoredFormat<T> {
  /** The value of the file's `format` field. */
  readonly format: string;
  /** What users call it, such as "flow model". */
  readonly noun: string;
  /** The newest `schemaVersion` that this release knows. */
  readonly version: number;
  readonly schema: v.GenericSchema<unknown, T>;
  /** What is inconsistent in a value of the right shape, if anything. */
  findFault?(value: T): string | undefined;
}

/** Where a value departs from its schema, without repeating the value. */
function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = (v.getDotPath(issue) ?? "the content").replace(/[^\w. ]/g, "?");
  return `${path.slice(-80)} is ${issue.received === "undefined" ? "missing" : "not valid"}`;
}

/** A checksum of the content that the layout of the text and the order of its keys do not change. */
function checksumOf(content: unknown): number {
  const sortKeys = (_key: string, value: unknown): unknown =>
    value === null || typeof value !== "object" || Array.isArray(value)
      ? value
      : Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
  return crc32(JSON.stringify(content, sortKeys));
}

/** The text of a file that holds `value`, with its format's name and a checksum. */
export function toStoredJson<T extends object>({ format }: StoredFormat<T>, value: T): string {
  return `${JSON.stringify({ format, ...value, checksum: checksumOf(value) })}\n`;
}

/** Reads {@linkcode toStoredJson}'s text. A foreign, newer or damaged file is refused as such. */
export function fromStoredJson<T>(kind: StoredFormat<T>, text: string, source: string): T {
  const refuse = (reason: string): never => {
    throw new InputError(`Cannot open ${source} as a ${kind.noun}: ${reason}.`);
  };
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    refuse("it is not complete JSON, so it is damaged or another kind of file");
  }
  const { format, checksum, ...content } = Object(parsed);
  if (format !== kind.format) refuse(`it lacks the field "format": "${kind.format}"`);
  if (typeof content.schemaVersion === "number" && content.schemaVersion > kind.version) {
    refuse(
      `it has format version ${content.schemaVersion}, from a newer Permuta; this one reads up ` +
        `to version ${kind.version}. Please upgrade`,
    );
  }
  try {
    const result = v.safeParse(kind.schema, content, { abortEarly: true });
    if (!result.success) return refuse(`it is damaged (${describeIssue(result.issues[0])})`);
    const fault = kind.findFault?.(result.output) ??
      (checksum === checksumOf(content) ? undefined : "its checksum does not match");
    return fault === undefined ? result.output : refuse(`it is damaged (${fault})`);
  } catch (error) {
    if (error instanceof RangeError) refuse("it is damaged (it nests too deeply)");
    throw error;
  }
}
