import { InputError } from "../errors.ts";

export interface SlurmOptions {
  partition?: string;
  account?: string;
  time?: string;
  /** Further options for sbatch, one argument each. */
  sbatch?: string[];
  /** How often a lost or timed-out task is submitted again. */
  retries?: number;
  /** Short units are packed into tasks of about this many seconds. */
  taskSeconds?: number;
  /** The shortest time between looks at the queue. */
  pollSeconds?: number;
  /** How long a shared file system may hide a result. */
  lateSeconds?: number;
  /** How long to wait while no task runs, waits its turn or is held on purpose. */
  stallSeconds?: number;
}

const TIMES = ["taskSeconds", "pollSeconds", "lateSeconds", "stallSeconds"] as const;
export const SLURM_OPTIONS: (keyof SlurmOptions)[] = ["partition", "account", "time", "sbatch", "retries", ...TIMES];

/** Options that would hide a task from us, or run it other than once. */
const RESERVED = ["array", "job-name", "wrap", "wait", "test-only", "clusters"];
/** Their letters, which may follow other letters that take no value. */
const RESERVED_LETTER = /^-[HOQsv]*[aJWM]/;

/** sbatch takes any unambiguous start of a long option. */
function isReserved(option: string): boolean {
  const name = /^--([^=]+)/.exec(option)?.[1];
  return name ? RESERVED.some((whole) => whole.startsWith(name)) : RESERVED_LETTER.test(option);
}

export function requireSlurm({ sbatch = [] }: SlurmOptions): void {
  const reserved = sbatch.find(isReserved);
  if (reserved) throw new InputError(`--sbatch ${reserved}: queens needs that option for itself; leave it out`);
  const loose = sbatch.find((option) => !/^--?[^-]/.test(option));
  if (loose !== undefined)
    throw new InputError(`--sbatch ${loose}: give each option as one word, such as --sbatch=--mem=1G`);
  const elsewhere = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].find((name) => process.env[name]);
  if (elsewhere)
    throw new InputError(
      `${elsewhere} sends jobs to a cluster where queens cannot follow them; unset it, and run on that cluster's login node`,
    );
}
