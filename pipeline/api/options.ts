// Warnings for callers of the API, who have no command line to check their spelling.
import { SLURM_OPTIONS } from "../engine/slurm-options.ts";
import { suggest } from "../files/profile.ts";
import { quoted } from "../files/text.ts";
import type { SessionOptions } from "./session.ts";

export const WORKER_OPTIONS = ["workers", "signal", "progress"] as const;
export const SESSION_OPTIONS = [...WORKER_OPTIONS, "cache", "force", "executor", "slurm"] as const;
export const PIPELINE_OPTIONS = [...SESSION_OPTIONS, "out", "site", "verbose"] as const;

/** Warnings go to the caller's `progress`, and else to Node's own channel for them. */
export function warnerOf({ progress }: Pick<SessionOptions, "progress">): (line: string) => void {
  return (line) => (progress ? progress.note(`warning: ${line}`) : process.emitWarning(line, "QueensWarning"));
}

/** An unknown option is no error, so that a program written for a later release still runs. */
export function warnOfUnknown(verb: string, options: object, known: readonly string[]): void {
  const { progress, slurm = {} } = options as SessionOptions;
  const warnOf = (given: object, names: readonly string[]): void => {
    for (const name of Object.keys(given).filter((key) => !names.includes(key)))
      warnerOf({ progress })(`${verb} has no option ${quoted(name)}, and ignores it; ${suggest(name, [...names])}`);
  };
  warnOf(options, known);
  warnOf(slurm, SLURM_OPTIONS);
}
