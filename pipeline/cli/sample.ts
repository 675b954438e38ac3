import { extname } from "node:path";
import type { Command } from "commander";
import type { SampleOptions } from "../api/sample.ts";
import { InputError } from "../errors.ts";
import { BOARD_FORMATS, type BoardFormat, encodeBoards } from "../files/boards.ts";
import { type Flags, number, path, verb } from "./options.ts";
import { writeAll } from "./print.ts";
import { withShare } from "./progress.ts";
import { interruption } from "./signals.ts";

type Output = Flags<{ format?: string; out?: string }>;
const NAMES = Object.keys(BOARD_FORMATS) as BoardFormat[];

function formatOf({ json, format, out }: Output): BoardFormat {
  const byName = NAMES.find((name) => extname(out ?? "").toLowerCase() === `.${name}`);
  const wanted = format ?? (json ? "json" : (byName ?? "text"));
  const found = NAMES.find((name) => name === wanted);
  if (!found) throw new InputError(`--format is ${JSON.stringify(wanted)}; use one of ${NAMES.join(", ")}`);
  if (json && found !== "json") throw new InputError(`--json and --format ${found} conflict; give one of them`);
  if (found === "npy" && !out && process.stdout.isTTY)
    throw new InputError("--format npy is no text for a terminal; add --out boards.npy");
  return found;
}

export function addSample(program: Command): void {
  verb(program, "sample", "draw uniformly random solutions, or boards at a temperature")
    .argument("<n>", "the side of the board, 1 to 65536", number)
    .option("--temperature <t>", "0 or more (default: 0, for solutions)", number)
    .option("--queens <m>", "1 to N², and at most 4194304 (default: N)", number)
    .option("--count <k>", "how many boards (default: 1)", number)
    .option("--every <s>", "sweeps between boards, for a series (default: enough to make them independent)", number)
    .option("--seed <k>", "the seed (default: 1)", number)
    .option("--format <name>", `${NAMES.join(", ")} (default: by the name of --out, or text)`)
    .option("--out <file>", "write there, and not to standard output", path)
    .action(async (n: number, { json, format, out, ...options }: SampleOptions & Output) => {
      const { boards } = await import("../api/sample.ts");
      const [name, signal] = [formatOf({ json, format, out }), interruption()];
      const shape = { n, queens: options.queens ?? n, count: options.count ?? 1 };
      await withShare(
        (report) => writeAll(encodeBoards(boards(n, { ...options, signal, report }), name, shape), out, signal),
        // A bar that is redrawn would erase the boards above it.
        !out && process.stdout.isTTY && shape.count > 1,
      );
    });
}
