import type { Command } from "commander";
import type { TheoryPoint } from "../../schemas/source/theory.ts";
import { number, verb } from "./options.ts";
import { align, print } from "./print.ts";

function pointsText(points: TheoryPoint[]): string {
  const rows = points.map(({ temperature, energy, specificHeat, entropy, numericalError }) => [
    String(temperature),
    ...[energy, specificHeat, entropy].map((value) => value.toPrecision(9)),
    Math.max(numericalError.energy, numericalError.specificHeat, numericalError.entropy).toExponential(0),
  ]);
  return align([["T", "E/N", "Cv/N", "S/N − ln N", "error"], ...rows]);
}

function constantText(value: number | undefined, error = 0): string {
  return value === undefined
    ? ""
    : `\nc = ${value.toFixed(8)} ± ${error.toExponential(0)}, in ln Q = N ln N − γN + ½ ln N + c + …`;
}

export function addTheory(program: Command): void {
  verb(program, "theory", "solve the infinite board")
    .option("--temperature <t>", "0 or more (default: the whole curve)", number)
    .action(async ({ temperature, json }: { temperature?: number; json?: boolean }) => {
      if (temperature !== undefined) {
        const point = (await import("../api/exact.ts")).theory(temperature);
        return print(
          json,
          point,
          () => pointsText([point]) + constantText(point.constantTerm, point.numericalError.constantTerm),
        );
      }
      const curve = (await import("../api/exact.ts")).wholeTheory();
      const peak = `Cv/N peaks at ${curve.peak.specificHeat.toFixed(6)}, at T = ${curve.peak.temperature.toFixed(6)}`;
      print(
        json,
        curve,
        () =>
          `${pointsText(curve.points)}\n\nγ = ${curve.gamma.value.toFixed(9)} ± ${curve.gamma.error.toExponential(0)}${constantText(curve.constantTerm?.value, curve.constantTerm?.error)}\n${peak}`,
      );
    });
}
