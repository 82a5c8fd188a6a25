const SECRET_FLAGS = /^--(token|password)(=|$)/;
const HIDDEN = "REDACTED";

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that repeats a run, quoted for a POSIX shell, with secrets blanked out. */
export function commandLine(args: readonly string[]): string {
  const words = args.map((word, index) => {
    if (SECRET_FLAGS.exec(args[index - 1] ?? "")?.[2] === "") return HIDDEN;
    if (SECRET_FLAGS.exec(word)?.[2] === "=") return `${word.split("=")[0]}=${HIDDEN}`;
    const isServer = word.startsWith("--server=") || args[index - 1] === "--server";
    return isServer ? word.replace(/^(--server=)?(\w+:\/\/)?.*@/s, `$1$2${HIDDEN}@`) : word;
  });
  return ["permuta", ...words].map(shellWord).join(" ");
}
