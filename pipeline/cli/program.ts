import { Command, CommanderError } from "commander";
import { fileFault, InputError } from "../errors.ts";
import { release } from "../paths.ts";
import { addAnalyze } from "./analyze.ts";
import { addArchive } from "./archive.ts";
import { addAudit } from "./audit.ts";
import { addBench } from "./bench.ts";
import { addBounds } from "./bounds.ts";
import { addCalibrate } from "./calibrate.ts";
import { addCheck } from "./check.ts";
import { addClean } from "./clean.ts";
import { addCount } from "./count.ts";
import { addDensity } from "./density.ts";
import { addEstimate } from "./estimate.ts";
import { addGraph } from "./graph.ts";
import { warnOfKeptFlags } from "./npm-flags.ts";
import { warn, writeOut } from "./print.ts";
import { addRefresh } from "./refresh.ts";
import { addReproduce } from "./reproduce.ts";
import { addSample } from "./sample.ts";
import { interruptedStatus } from "./signals.ts";
import { addSimulate } from "./simulate.ts";
import { addSite } from "./site.ts";
import { addStatus } from "./status.ts";
import { addTheory } from "./theory.ts";

function exitStatusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const interrupted = interruptedStatus();
  if (interrupted) {
    warn("queens: interrupted; any cached work is kept, and the same command resumes from it");
    return interrupted;
  }
  const { message, stack, path, syscall } = error as NodeJS.ErrnoException;
  const text = path && syscall ? fileFault("use", path, error) : message;
  warn(
    process.env.QUEENS_DEBUG
      ? String(stack)
      : `queens: ${error instanceof InputError ? text.replaceAll(/[\r\n]+/g, " ") : text}`,
  );
  return error instanceof InputError ? 2 : 1;
}

function createProgram(): Command {
  const program = new Command("queens")
    .description('Reproduces "Statistical mechanics of the N-queens problem".')
    .version(release())
    .exitOverride()
    .hook("preSubcommand", (_, verb) => warnOfKeptFlags(verb))
    .configureOutput({
      writeOut,
      outputError(text) {
        const line = text
          .replace(/^error: /, "")
          .trim()
          .replaceAll("\n", " ")
          .replace(
            /^(too many arguments.*)\.$/,
            "$1; each value follows its own flag, as in --profile smoke or --temperature 0.3, and a list takes commas",
          );
        warn(`queens: ${line}${/Did you mean|Give /.test(line) ? "" : "; see --help"}`);
      },
    });
  // Each verb imports its work only when it runs, which keeps --help and errors quick.
  const verbs = [
    addReproduce,
    addSimulate,
    addSample,
    addAnalyze,
    addCount,
    addEstimate,
    addDensity,
    addTheory,
    addBounds,
    addCheck,
    addAudit,
    addRefresh,
    addSite,
    addStatus,
    addGraph,
    addClean,
    addArchive,
    addBench,
    addCalibrate,
  ];
  for (const addVerb of verbs) addVerb(program);

  return program;
}

/** Runs one command line, and leaves its status in `process.exitCode`. */
export async function runCommand(args: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode ||= exitStatusFor(error);
  }
}
