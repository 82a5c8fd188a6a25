import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { resolveSettings } from "../base/settings.ts";
import { SETTINGS } from "../discovery/darls/settings.ts";
import type { DiscoverOptions } from "../discovery/discover.ts";
import type { Discovery } from "../discovery/result.ts";
import { numberFlag } from "../base/flags.ts";
import { connectionOf } from "../runner/nats/flags.ts";
import { checkOutput } from "./output.ts";

/** The values of the flags that {@linkcode addSiteFlags} adds. */
export interface SiteFlags {
  readonly sites?: number;
  readonly study?: string;
  readonly checkpoint?: string;
  readonly siteTimeout?: number;
}

const DEFAULT_TIMEOUT = 30;

/** Adds the flags of a DARLS coordinator, apart from those of NATS. */
export function addSiteFlags(command: Command): Command {
  const flags = [
    numberFlag("--sites <n>", "the study's sites; with DATA, sites to deal its rows out to", {
      integer: true,
      min: 1,
    }),
    new Option("--study <name>", "with --server and no DATA, the study that the sites serve"),
    new Option(
      "--checkpoint <file>",
      "save here, and resume from here (default: STUDY.checkpoint.json)",
    ),
    numberFlag(
      "--site-timeout <seconds>",
      `wait this long for a site (default: ${DEFAULT_TIMEOUT})`,
      {
        above: 0,
      },
    ),
  ];
  for (const flag of flags) command.addOption(flag.helpGroup("Sites of method darls:"));
  return command;
}

function refuseWhatNeedsRows(options: DiscoverOptions): void {
  const unusable = {
    "--bootstrap": options.bootstrap,
    "--consensus": options.consensus,
    "--interventions": options.interventions,
    "--score": options.score,
    "--missing": options.missing && !["auto", "drop"].includes(options.missing),
  };
  const [flag] = Object.entries(unusable).find(([, value]) => value) ?? [];
  if (flag) throw new InputError(`${flag} cannot be used across sites.`);
}

/** Coordinates a study. `flags` are all of the command's, those of NATS included. */
export async function discoverAcrossSites(
  flags: SiteFlags & { readonly output?: string },
  options: DiscoverOptions,
): Promise<Discovery> {
  const { sites: sitesSetting, ...given } = options.settings ?? {};
  const server = connectionOf(flags), { study, sites = Number(sitesSetting) } = flags;
  if (!server || study === undefined || !(Number.isInteger(sites) && sites > 0)) {
    throw new InputError("To coordinate sites, give --server URL, --study NAME and --sites N.");
  }
  refuseWhatNeedsRows(options);
  const settings = resolveSettings("darls", SETTINGS, given);
  // The NATS client stays off the start-up path of every other use of `discover`.
  const { connect } = await import("../runner/nats/connection.ts");
  const { tokenOf } = await import("../runner/sites/protocol.ts");
  const { runStudy } = await import("../runner/sites/run_study.ts");
  const { checkpoint = `${tokenOf("study", study)}.checkpoint.json` } = flags;
  checkOutput(checkpoint, [flags.output]);
  const { knowledge, seed = 0, signal, onProgress, timeLimit } = options;
  const connection = await connect(server, "coordinator");
  try {
    return await runStudy(connection, {
      study,
      sites,
      checkpoint,
      timeout: flags.siteTimeout ?? DEFAULT_TIMEOUT,
      settings,
      knowledge,
      seed,
      signal,
      onProgress,
      timeLimit,
    });
  } finally {
    await connection.close();
  }
}
