// What a coordinator and its sites say to each other. Nothing else crosses the network.
import { createHash } from "node:crypto";
import * as v from "valibot";
import { InputError, quote } from "../../base/errors.ts";
import { MAX_VARIABLES } from "../../discovery/darls/coordinate.ts";
import type { SiteSummary } from "../../discovery/darls/summary.ts";
import { MAX_CATEGORIES } from "../../discovery/darls/variables.ts";
import { sum } from "../../numeric/arrays.ts";
import type { Schema } from "../nats/messages.ts";

/** Raised whenever the meaning of a message changes. */
export const PROTOCOL = 1;
const LONGEST_NAME = 100;

export const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const labels = v.pipe(v.array(v.string()), v.maxLength(MAX_CATEGORIES));
const name = v.pipe(v.string(), v.minLength(1), v.maxLength(LONGEST_NAME));

export const EQUATION = { node: whole, parents: v.array(whole), coefficients: v.array(finite) };

export const VARIABLES = v.pipe(
  v.array(v.strictObject({
    name: v.string(),
    family: v.picklist(["gaussian", "logistic", "multi-logit", "poisson"]),
    labels: v.optional(labels),
    centres: v.pipe(v.array(finite), v.minLength(1), v.maxLength(MAX_CATEGORIES)),
    scale: positive,
  })),
  v.maxLength(MAX_VARIABLES),
);

const TASK = v.variant("kind", [
  v.strictObject({ kind: v.literal("evaluate"), ...EQUATION }),
  v.strictObject({ kind: v.literal("screen"), ...EQUATION }),
  v.strictObject({
    kind: v.literal("update"),
    ...EQUATION,
    gradient: v.array(finite),
    penalties: v.array(positive),
    damping: v.pipe(finite, v.minValue(0)),
  }),
]);

/** A site's answer to the roll call. Its shape is the same in every protocol. */
export const PRESENCE = v.object({ name, instance: v.string(), protocol: whole });

/**
 * What a site is asked. `plan` is the digest of `setup`, which is sent only to a site that says it
 * does not have it: at the start, and after a restart. A repeated request has the same `id`.
 */
export const REQUEST = v.variant("kind", [
  v.strictObject({ kind: v.literal("describe") }),
  v.strictObject({
    kind: v.literal("tasks"),
    id: v.string(),
    plan: v.string(),
    setup: v.optional(v.strictObject({ summary: v.string(), variables: VARIABLES })),
    tasks: v.pipe(v.array(TASK), v.maxLength(MAX_VARIABLES)),
  }),
]);

/** The answer to `describe`. */
export const SUMMARY: Schema<SiteSummary> = v.pipe(
  v.strictObject({
    name,
    rows: v.pipe(whole, v.minValue(1)),
    incompleteRows: whole,
    columns: v.array(v.variant("kind", [
      v.strictObject({
        kind: v.literal("numeric"),
        name: v.string(),
        mean: finite,
        spread: v.pipe(finite, v.minValue(0)),
        support: v.picklist(["binary", "counts", "real"]),
      }),
      v.strictObject({
        kind: v.literal("categorical"),
        name: v.string(),
        labels,
        counts: v.array(v.pipe(whole, v.minValue(1))),
      }),
    ])),
  }),
  v.check(({ rows, columns }) =>
    new Set(columns.map(({ name }) => name)).size === columns.length &&
    columns.every((column) =>
      column.kind === "numeric" ||
      column.counts.length === column.labels.length && sum(column.counts) === rows
    )
  ),
);

/** The answer to `tasks`: all their vectors end to end, or that the site needs the setup. */
export const ANSWERS: Schema<Float64Array | "unprepared"> = v.union([
  v.instance(Float64Array),
  v.literal("unprepared"),
]);

/** A short fingerprint of JSON. */
export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

/** A name as one token of a subject, in which no dot or wildcard keeps its meaning. */
export function tokenOf(kind: "study" | "site", text: string): string {
  if (text.length === 0 || text.length > LONGEST_NAME || !text.isWellFormed()) {
    throw new InputError(
      `The name of a ${kind} must have 1 to ${LONGEST_NAME} characters; found ${quote(text)}.`,
    );
  }
  return encodeURIComponent(text).replaceAll(".", "%2E").replaceAll("*", "%2A");
}

/** Where all sites of a study answer the roll call. */
export function rollSubject(study: string): string {
  return `permuta.sites.${tokenOf("study", study)}.roll`;
}

/** Where one site answers requests. */
export function siteSubject(study: string, site: string): string {
  return `permuta.sites.${tokenOf("study", study)}.site.${tokenOf("site", site)}`;
}
