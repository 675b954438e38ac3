// Slurm's command line. Nothing here needs sacct, which many clusters lack.
import { join } from "node:path";
import { type ProcessOutput, type Shell, which } from "zx/core";
import { InputError, RunError } from "../errors.ts";
import { builtFile } from "../paths.ts";
import { writeAtomically } from "./files.ts";
import { shell } from "./shell.ts";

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
  pollSeconds?: number;
}

/** Options that would hide a task from us, or run it other than once. */
const RESERVED = /^(-[aJW]|--(array|job-name|wrap|wait|test-only|clusters)(=|$)|-M)/;

const ENDED = [
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "REVOKED",
  "TIMEOUT",
];

function slurm(): Shell {
  // SQUEUE_* and SCANCEL_* variables are filters, which could hide our jobs.
  const kept = Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_|^SBATCH_WAIT$/.test(name));
  // Detached, so that a Ctrl-C meant for us cannot kill sbatch halfway through a submission.
  return shell({ detached: true, env: Object.fromEntries(kept) });
}

const firstLine = ({ stderr, exitCode }: ProcessOutput): string =>
  stderr.trim().replaceAll(/\s*\n\s*/g, "; ") || `exit status ${exitCode}`;

export function requireSlurm({ sbatch = [] }: SlurmOptions): void {
  const reserved = sbatch.find((option) => RESERVED.test(option));
  if (reserved) throw new InputError(`--sbatch ${reserved}: queens needs that option for itself; leave it out`);
  const loose = sbatch.find((option) => !option.startsWith("-"));
  if (loose !== undefined)
    throw new InputError(`--sbatch ${loose}: give each option as one word, such as --sbatch=--mem=1G`);
  const missing = ["sbatch", "squeue", "scancel", "scontrol"].find(
    (command) => !which.sync(command, { nothrow: true }),
  );
  if (missing)
    throw new InputError(
      `--executor slurm needs ${missing} on the PATH; run on a login node, or use --executor threads`,
    );
}

/** MaxArraySize caps the index, at one less than itself, so every array starts at 0. max_array_tasks may be lower. */
export function arrayLimit(configuration: string): number {
  const setting = (pattern: RegExp): number => Number(pattern.exec(configuration)?.[1] ?? Infinity);
  const limit = Math.min(setting(/^MaxArraySize\s*=\s*(\d+)/m), setting(/\bmax_array_tasks=(\d+)/));
  if (limit === 0)
    throw new InputError(
      "this cluster has job arrays switched off (MaxArraySize = 0); use --executor threads inside a job",
    );
  return Number.isFinite(limit) ? limit : 1001;
}

export async function readArrayLimit(): Promise<number> {
  const result = await slurm()`scontrol show config`;
  if (!result.ok) throw new RunError(`Slurm does not answer (${firstLine(result)}); try again when it is up`);
  return arrayLimit(result.stdout);
}

export function logFile(folder: string, name: string, index: number | string): string {
  return join(folder, `${name}-${index}.log`);
}

export async function submitArray(
  cache: string,
  folder: string,
  name: string,
  tasks: number,
  options: SlurmOptions,
): Promise<void> {
  // Paths reach the script as arguments, so no shell ever reads them.
  const script = join(folder, `${name}.sh`);
  writeAtomically(script, '#!/bin/sh\nexec "$@"\n');
  const named = (["partition", "account", "time"] as const).flatMap((flag) =>
    options[flag] ? [`--${flag}=${options[flag]}`] : [],
  );
  const flags = [
    `--array=0-${tasks - 1}`,
    `--job-name=${name}`,
    "--ntasks=1",
    `--output=${logFile(folder.replaceAll("%", "%%"), name, "%a")}`,
    ...named,
    ...(options.sbatch ?? []),
  ];
  const result =
    await slurm()`sbatch ${flags} ${script} ${process.execPath} ${builtFile("slurm-task.js")} ${cache} ${join(folder, `${name}.json`)}`;
  if (!result.ok)
    throw new RunError(
      `sbatch refused the job (${firstLine(result)}); check --partition, --account, --time and --sbatch`,
    );
}

/**
 * The tasks that have not ended, suspended ones included, as "name index". Null if Slurm does not answer.
 * Asking by name works after a crash between sbatch and our reading of its job id, and is no error
 * once the job has left the queue.
 */
export async function liveTasks(names: string[]): Promise<Set<string> | null> {
  if (names.length === 0) return new Set();
  const result =
    await slurm()`squeue --all --array --noheader --states=all --name=${names.join(",")} --format=${"%j %K %T"}`;
  if (!result.ok) return null;
  const rows = result.lines().map((line) => line.trim().split(" "));
  return new Set(rows.filter(([, , state]) => !ENDED.includes(state)).map(([name, index]) => `${name} ${index}`));
}

/** Returns the names that could not be cancelled. */
export async function cancel(names: string[]): Promise<string[]> {
  const results = await Promise.all(names.map((name) => slurm()`scancel --name=${name}`));
  return names.filter((_, i) => !results[i].ok);
}
