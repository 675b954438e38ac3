import type { Command } from "commander";
import { number, verb } from "./options.ts";
import { align, print } from "./print.ts";

export function addDensity(program: Command): void {
  verb(program, "density", "count the placements at each energy exactly")
    .argument("<n>", "the side of the board, 1 to 8", number)
    .action(async (n: number, flags: { json?: boolean }) => {
      const result = (await import("../api/exact.ts")).density(n);
      const peak = result.peak
        ? `\n\nCv/N peaks at ${result.peak.specificHeat.toFixed(6)}, at T = ${result.peak.temperature.toFixed(6)}`
        : "";
      print(
        flags.json,
        result,
        () => align([["E", "placements"], ...result.counts.map((count, energy) => [String(energy), count])]) + peak,
      );
    });
}
