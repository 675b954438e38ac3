import type { Command } from "commander";
import type { Observed } from "../../schemas/source/common.ts";
import type { SimulateOptions, SimulateResult } from "../api/simulate.ts";
import { intoFile } from "../engine/streaming.ts";
import { InputError } from "../errors.ts";
import { formatMeasured } from "../files/numbers.ts";
import { SAMPLER_NAMES } from "../science/sampling/samplers.ts";
import { type Flags, number, path, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";
import { withShare } from "./progress.ts";
import { interruption } from "./signals.ts";

function show(observed: Observed | null): string {
  if (!observed) return "not measured";
  const { value, error } = observed;
  if (error === null) return `${value} (error unknown)`;
  return error < 1e-9 ? `${value.toPrecision(4)} ± ${error.toPrecision(2)}` : formatMeasured({ value, error });
}

function resultText(result: SimulateResult): string {
  const { theory, theoryReason, observables, queens, n } = result;
  const row = (label: string, name: "energy" | "specificHeat"): string[] => [
    `${label}/${queens === n ? "N" : "M"}`,
    show(result[name]),
    theory ? `theory ${theory[name].toPrecision(7)}, to within ${theory.remainder[name].toExponential(0)}` : "",
  ];
  const rows = [
    row("E", "energy"),
    row("Cv", "specificHeat"),
    ["acceptance", show(result.acceptance), ""],
    ["τ in sweeps", show(result.tau), ""],
    ["sampler", result.sampler, ""],
  ];
  const own = Object.entries(observables ?? {}).map(([name, each]) => [name, show(each), show(each.tau)]);
  return [
    align(rows, [0, 1, 2]),
    theoryReason && `There is no theory here: ${theoryReason}.`,
    observables && align([["observable", "mean for the board", "τ in sweeps"], ...own], [0, 1, 2]),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Only built-in names come here, and they need no quotes. */
function asCsv(write: (text: string) => void): SimulateOptions["series"] {
  return (values, { replica, sweep }) => {
    if (replica + sweep === 0) write(`replica,sweep,${Object.keys(values)}\n`);
    write(`${replica},${sweep},${Object.values(values)}\n`);
  };
}

export function addSimulate(program: Command): void {
  verb(program, "simulate", "run one chain")
    .option("--size <n>", "the side of the board, 2 to 65536 (required)", number)
    .option("--temperature <t>", "above 0 (required)", number)
    .option("--sweeps <s>", "sweeps to measure, each one attempt for every queen (required)", number)
    .option("--thermalize <s>", "sweeps before measuring, after annealing (default: many τ)", number)
    .option("--queens <m>", "1 to N² − 1, and at most 4194304 (default: N)", number)
    .option("--replicas <r>", "independent chains to merge, each of that many sweeps (default: 1)", number)
    .option("--seed <k>", "the seed (default: 1)", number)
    .option("--sampler <name>", `${SAMPLER_NAMES.join(", ")} (default: kawasaki)`)
    .option("--observables <names>", "also measure these, such as conflicts,lines or rows.0", (text) =>
      text.split(/[\s,]+/).filter(Boolean),
    )
    .option("--every <s>", "sweeps between looks at the observables (default: about τ)", number)
    .option("--series <file>", "write each look there, as CSV", path)
    .action(async ({ json, series: file, ...flags }: Flags<Omit<SimulateOptions, "series"> & { series?: string }>) => {
      // Commander would report a missing flag before the misspelt one that was meant for it.
      const missing = (["size", "temperature", "sweeps"] as const).find((name) => flags[name] === undefined);
      if (missing) throw new InputError(`--${missing} is missing; give --size, --temperature and --sweeps`);
      const { simulate } = await import("../api/simulate.ts");
      const result = await withShare(async (report) => {
        if (!file) return simulate({ ...flags, report });
        const signal = interruption();
        return intoFile(file, (write) => simulate({ ...flags, report, signal, series: asCsv(write) }));
      });
      if (result.flag) warn(`warning: the chain is ${result.flag}: ${result.reason}`);
      for (const [name, { flag, reason }] of Object.entries(result.observables ?? {}))
        if (flag && reason !== result.reason) warn(`warning: ${name} is ${flag}: ${reason}`);
      print(json, result, () => resultText(result));
    });
}
