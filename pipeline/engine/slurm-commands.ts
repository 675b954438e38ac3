// Slurm's command line. Nothing here needs sacct, which many clusters lack.

import { join } from "node:path";
import { type ProcessOutput, type Shell, which } from "zx/core";
import { InputError, RunError } from "../errors.ts";
import { builtFile } from "../paths.ts";
import { writeAtomically } from "./files.ts";
import { shell } from "./shell.ts";
import type { SlurmOptions } from "./slurm-options.ts";
import { type TaskState, taskState } from "./slurm-states.ts";

const QUEUE_FULL = /Submit\w*Limit|MaxSubmit|temporarily|job queue full|maximum job (record )?count/i;
/** The general form of a refusal by accounting. It may name its limit on a line before. */
const POLICY = /violates accounting\/QOS policy/i;
const NO_ANSWER =
  /timed out|unable to contact|connection (refused|reset)|transport endpoint|zero bytes|communication|standby mode/i;

// Paths reach the script as arguments, so no shell ever reads them. bin/queens.js explains the flag.
const SCRIPT = `#!/bin/sh
[ "$(ulimit -v)" = unlimited ] || export NODE_OPTIONS="$NODE_OPTIONS --disable-wasm-trap-handler"
exec "$@"
`;

function slurm(): Shell {
  // SQUEUE_* and SCANCEL_* variables are filters, which could hide our jobs.
  const kept = Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_|^SBATCH_WAIT$/.test(name));
  // Detached, so that a Ctrl-C meant for us cannot kill sbatch halfway through a submission.
  return shell({ detached: true, env: Object.fromEntries(kept) });
}

const oneLine = ({ stderr, exitCode }: ProcessOutput): string =>
  stderr.trim().replaceAll(/\s*\n\s*/g, "; ") || `exit status ${exitCode}`;

/** With this filter the controller sends our own jobs, and not everyone's. */
const onlyOurs = (): string => `--user=${process.getuid?.()}`;

export function requireCommands(): void {
  const missing = ["sbatch", "squeue", "scancel", "scontrol"].find(
    (command) => !which.sync(command, { nothrow: true }),
  );
  if (missing)
    throw new InputError(
      `--executor slurm needs ${missing} on the PATH; run on a login node, or use --executor threads`,
    );
}

export interface Limits {
  /** Tasks in one array. */
  array: number;
  /** Jobs of all users together. */
  jobs: number;
  /** How long an ended task stays in the queue, in seconds. */
  memory: number;
}

/** MaxArraySize caps the index, at one less than itself, so every array starts at 0. max_array_tasks may be lower. */
export function limitsIn(configuration: string): Limits {
  const setting = (pattern: RegExp): number => Number(pattern.exec(configuration)?.[1] ?? Infinity);
  const array = Math.min(setting(/^MaxArraySize\s*=\s*(\d+)/m), setting(/\bmax_array_tasks=(\d+)/));
  if (array === 0)
    throw new InputError(
      "this cluster has job arrays switched off (MaxArraySize = 0); use --executor threads inside a job",
    );
  return {
    array: Number.isFinite(array) ? array : 1001,
    jobs: setting(/^MaxJobCount\s*=\s*(\d+)/m),
    memory: Number(/^MinJobAge\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? 0),
  };
}

/** Null if Slurm does not answer. */
export async function readLimits(): Promise<Limits | null> {
  const result = await slurm()`scontrol show config`;
  return result.ok ? limitsIn(result.stdout) : null;
}

export function logFile(folder: string, name: string, index: number | string): string {
  return join(folder, `${name}-${index}.log`);
}

/** `policy` may be a limit on the number of jobs, or on something else. After `silence` the job may be in the queue or not. */
export interface Answer {
  kind: "accepted" | "full" | "policy" | "silence";
  text: string;
}

export function refusal(text: string): RunError {
  return new RunError(`sbatch refused the job (${text}); check --partition, --account, --time and --sbatch`);
}

export async function submitArray(
  cache: string,
  folder: string,
  name: string,
  tasks: number,
  options: SlurmOptions,
): Promise<Answer> {
  const script = join(folder, `${name}.sh`);
  writeAtomically(script, SCRIPT);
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
  const running = slurm()`sbatch ${flags} ${script} ${process.execPath} ${builtFile("slurm-task.js")} ${cache} ${join(folder, `${name}.json`)}`;
  // At MaxJobCount, sbatch would sleep and try the same array for two minutes. A smaller one may fit now.
  running.stderr.on("data", (text) => /sleeping and retrying/.test(String(text)) && running.child?.kill());
  const result = await running;
  const text = oneLine(result);
  if (result.ok) return { kind: "accepted", text };
  if (NO_ANSWER.test(text)) return { kind: "silence", text };
  if (QUEUE_FULL.test(text)) return { kind: "full", text };
  if (POLICY.test(text) && !/(QOS|Assoc)[A-Z]\w+/.test(text)) return { kind: "policy", text };
  throw refusal(text);
}

/** By "name index". Slurm forgets a task some minutes after it ends. */
export type Queue = Map<string, TaskState>;

/**
 * Null if Slurm does not answer. Asking by name works after a crash between sbatch and our reading of its
 * job id, and is no error once the job has left the queue. In a federation, squeue hides the silence of one
 * cluster unless it is given --local. Arrays run only on the cluster that took them.
 */
export async function readQueue(names: string[]): Promise<Queue | null> {
  if (names.length === 0) return new Map();
  const result =
    await slurm()`squeue --local --all --array --noheader --states=all ${onlyOurs()} --name=${names.join(",")} --format=${"%j %K %T %i %r"}`;
  if (!result.ok) return null;
  return new Map(
    result.lines().map((line) => {
      const [name, index, state, id, ...words] = line.trim().split(" ");
      return [`${name} ${index}`, taskState(name, id, state, words.join(" "))];
    }),
  );
}

/** A job with several partitions or QOS has one reason, and that may come from one that it will not use. Null if Slurm does not answer. */
export async function hasOneWayToRun(name: string): Promise<boolean | null> {
  const result = await slurm()`squeue --local --all --noheader ${onlyOurs()} --name=${name} --format=${"%P %q"}`;
  return result.ok ? !result.stdout.includes(",") : null;
}

/** Whole arrays by name, and single tasks by id. With a filter, an id would cancel all of a waiting array. Returns the commands that failed. */
export async function cancel(names: string[], ids: string[]): Promise<string[]> {
  const commands = [...names.map((name) => [onlyOurs(), `--name=${name}`]), ...(ids.length > 0 ? [ids] : [])];
  const results = await Promise.all(commands.map((words) => slurm()`scancel ${words}`));
  return commands.filter((_, i) => !results[i].ok).map((words) => `scancel ${words.join(" ")}`);
}
