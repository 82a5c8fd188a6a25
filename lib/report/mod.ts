/**
 * A result of `discover` for people to read.
 *
 * @module
 */
export { htmlReport, type ReportOptions } from "./html.ts";
export { textReport } from "./text.ts";
