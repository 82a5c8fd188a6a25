#!/usr/bin/env node
// The npm package's `permuta` command. Node runs this, and it starts the command line under the
// Deno that the package depends on.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The binary that npm installed for this machine, or else the Deno on the PATH. */
function denoBinary(): string {
  const target = `${process.platform}-${process.arch}${
    process.platform === "linux" ? "-glibc" : ""
  }`;
  try {
    const manifest = createRequire(import.meta.url).resolve("deno/package.json");
    return createRequire(manifest).resolve(
      `@deno/${target}/deno${process.platform === "win32" ? ".exe" : ""}`,
    );
  } catch {
    return "deno";
  }
}

const cli = fileURLToPath(new URL("../../cli.js", import.meta.url));
const flags = ["run", "-A", "--quiet", "--no-config", "--no-lock", "--node-modules-dir=manual"];
const child = spawn(denoBinary(), [...flags, cli, ...process.argv.slice(2)], { stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => child.kill(signal));
}
child.on("exit", (code) => process.exit(code ?? 1));
child.on("error", (error) => {
  console.error(
    `error: Cannot start Deno (${error.message}). Install it with: npm install -g deno`,
  );
  process.exit(1);
});
