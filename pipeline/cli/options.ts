import { type Command, InvalidArgumentError } from "commander";
import type { SessionOptions } from "../api/session.ts";
import { SLURM_OPTIONS } from "../engine/slurm-options.ts";

export type Flags<Options = unknown> = Options & { json?: boolean };

/** Any decimal number, 1e8 included. Ranges are checked where the number is used. */
export function number(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()))
    throw new InvalidArgumentError("Give a number, such as 64, 0.25 or 1e8.");
  return Number(text);
}

export function numbers(text: string): number[] {
  if (/\d\s*(-|\.\.|:)\s*\d/.test(text)) throw new InvalidArgumentError("Give a list, such as 8,16, and not a range.");
  return text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(number);
}

export function path(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give a path that is not empty.");
  return text;
}

function atLeast(lowest: number): (text: string) => number {
  return (text) => {
    if (number(text) < lowest) throw new InvalidArgumentError(`Give ${lowest} or more.`);
    return number(text);
  };
}

export function verb(program: Command, name: string, description: string): Command {
  return program.command(name).description(description).option("--json", "print one JSON document and nothing else");
}

export function withProfile(command: Command): Command {
  return command
    .option("--profile <name|file>", "smoke, standard (the default), full, paper, or a JSON file")
    .option("--sizes <list>", "board sizes, such as 8,16,32", numbers)
    .option("--seed <k>", "the seed of every random stream", number)
    .option("--replicas <r>", "independent chains at each point; more of them sharpen a cached run", number)
    .option("--until <stage>", "stop after this stage, such as jackknife or simulate:64")
    .option("--no-site", "do not build the site");
}

export function withCache(command: Command): Command {
  return command
    .option("--cache <dir>", "the cache (default: data/cache)", path)
    .option("--workers <w>", "worker threads (default: one for each core)", number)
    .option("--force", "run every stage again");
}

export function withExecutor(command: Command): Command {
  return command
    .option("--executor <name>", "threads (the default) or slurm")
    .optionsGroup("Slurm:")
    .option("--partition <name>", "the partition")
    .option("--account <name>", "the account")
    .option("--time <limit>", "the time limit of each task, as sbatch takes it")
    .option(
      "--sbatch <option>",
      "a further option, such as --sbatch=--mem=1G; repeat it for more",
      (option, earlier: string[] = []) => [...earlier, option],
    )
    .option("--retries <count>", "resubmissions of a lost task (default: 3)", atLeast(0))
    .option("--task-seconds <s>", "pack short units into tasks of about this length (default: 60)", atLeast(0))
    .option("--poll-seconds <s>", "the shortest time between looks at the queue (default: 5)", atLeast(0.1))
    .option("--late-seconds <s>", "how long the file system may hide a result (default: 90)", atLeast(0))
    .option(
      "--stall-seconds <s>",
      "stop after so long with no task on its way (default: 720 polls, or an hour)",
      atLeast(0),
    );
}

/** A verb's flags as the options of its function, where Slurm's are a group of their own. */
export function optionsOf<Options extends SessionOptions>({ json: _, ...flags }: Flags<Options>): Options {
  const entries = Object.entries(flags);
  const [slurm, others] = [true, false].map((wanted) =>
    Object.fromEntries(entries.filter(([name]) => SLURM_OPTIONS.some((option) => option === name) === wanted)),
  );
  return { ...others, ...(Object.keys(slurm).length > 0 ? { slurm } : {}) } as Options;
}
