// Warnings for callers of the API, who have no command line to check their spelling.
import { suggest } from "../files/profile.ts";
import { quoted } from "../files/text.ts";
import type { SessionOptions } from "./session.ts";

export const WORKER_OPTIONS = ["workers", "signal", "progress"];
export const SESSION_OPTIONS = [...WORKER_OPTIONS, "cache", "force", "executor", "slurm"];
export const PIPELINE_OPTIONS = [...SESSION_OPTIONS, "out", "site", "verbose"];
const SLURM_OPTIONS = [
  "partition",
  "account",
  "time",
  "sbatch",
  "retries",
  "taskSeconds",
  "pollSeconds",
  "lateSeconds",
];

/** Warnings go to the caller's `progress`, and else to Node's own channel for them. */
export function warnerOf({ progress }: Pick<SessionOptions, "progress">): (line: string) => void {
  return (line) => (progress ? progress.note(`warning: ${line}`) : process.emitWarning(line, "QueensWarning"));
}

/** An unknown option is no error, so that a program written for a later release still runs. */
export function warnOfUnknown(verb: string, options: object, known: string[]): void {
  const { progress, slurm = {} } = options as SessionOptions;
  for (const [given, names] of [
    [options, known],
    [slurm, SLURM_OPTIONS],
  ] as const)
    for (const name of Object.keys(given).filter((key) => !names.includes(key)))
      warnerOf({ progress })(`${verb} has no option ${quoted(name)}, and ignores it; ${suggest(name, names)}`);
}
