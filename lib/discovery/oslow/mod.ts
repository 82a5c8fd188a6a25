/**
 * OSLow, from "Order-based Structure Learning with Normalizing Flows".
 *
 * @module
 */
export { type LocationScaleOptions, simulateLocationScale } from "../../data/oslow_simulate.ts";
