/**
 * The linear assignment problem.
 *
 * @module
 */
export { assign, type Assignment, type AssignOptions } from "./assign.ts";
