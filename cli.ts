#!/usr/bin/env -S deno run -A
/**
 * The `permuta` command. Run it with `--help` for its commands.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";

Deno.exitCode = await main(Deno.args);
