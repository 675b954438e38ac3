// Warnings for callers of the API, who have no command line to check their spelling.
import type { SlurmOptions } from "../engine/slurm-options.ts";
import { suggest } from "../files/profile.ts";
import { quoted } from "../files/text.ts";
import type { SessionOptions } from "./session.ts";

/** Every name in a type of options, so that a list which misses one does not compile. */
export type Names<Options> = Record<keyof Options, true>;

export const WORKER_OPTIONS = { workers: true, signal: true, progress: true } as const;
export const SESSION_OPTIONS = { ...WORKER_OPTIONS, cache: true, force: true, executor: true, slurm: true } as const;
export const PIPELINE_OPTIONS = { ...SESSION_OPTIONS, out: true, site: true, verbose: true } as const;
const SLURM_OPTIONS: Names<SlurmOptions> = {
  partition: true,
  account: true,
  time: true,
  sbatch: true,
  retries: true,
  taskSeconds: true,
  pollSeconds: true,
  lateSeconds: true,
  stallSeconds: true,
};

/** Warnings go to the caller's `progress`, and else to Node's own channel for them. */
export function warnerOf({ progress }: Pick<SessionOptions, "progress">): (line: string) => void {
  return (line) => (progress ? progress.note(`warning: ${line}`) : process.emitWarning(line, "QueensWarning"));
}

/** An unknown option is no error, so that a program written for a later release still runs. */
export function warnOfUnknown<Options extends object>(
  verb: string,
  options: Options,
  known: Names<NoInfer<Options>>,
): void {
  const { progress, slurm = {} } = options as SessionOptions;
  for (const [given, names] of [
    [options, Object.keys(known)],
    [slurm, Object.keys(SLURM_OPTIONS)],
  ] as const)
    for (const name of Object.keys(given).filter((key) => !names.includes(key)))
      warnerOf({ progress })(`${verb} has no option ${quoted(name)}, and ignores it; ${suggest(name, names)}`);
}
