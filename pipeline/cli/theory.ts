import type { Command } from "commander";
import type { BoardState, LawBoard } from "../../schemas/source/law.ts";
import type { TheoryPoint } from "../../schemas/source/theory.ts";
import type { BoardTheory } from "../api/exact.ts";
import { number, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";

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

const LABELS: Record<keyof BoardState, string> = {
  energy: "E/N",
  specificHeat: "Cv/N",
  entropy: "S/N − ln N",
  logPartition: "ln Z",
};
const QUANTITIES = Object.keys(LABELS) as (keyof BoardState)[];

function stateText(state: BoardTheory): string {
  const rows = QUANTITIES.map((name) => [
    name === "logPartition" && state.temperature === 0 ? "ln Q" : LABELS[name],
    state[name].toPrecision(9),
    state.remainder[name].toExponential(0),
  ]);
  return align([[`N = ${state.n}, T = ${state.temperature}`, "finite-board law", "remainder"], ...rows], [0]);
}

function curveText({ points, gamma, peak }: LawBoard): string {
  const rows = points.map((point) => [
    String(point.temperature),
    ...QUANTITIES.map((name) => point[name].toPrecision(9)),
  ]);
  return `${align([["T", ...Object.values(LABELS)], ...rows])}\n\nγ_N = ${gamma.toFixed(9)}\nCv/N peaks at ${peak.specificHeat.toFixed(6)}, at T = ${peak.temperature.toFixed(6)}`;
}

export function addTheory(program: Command): void {
  verb(program, "theory", "solve the infinite board, or a finite one by the finite-board law")
    .option("--size <n>", "the side of a finite board, 1 to 65536 (default: the infinite board)", number)
    .option("--temperature <t>", "0 or more (default: the whole curve)", number)
    .action(async ({ temperature, size, json }: { temperature?: number; size?: number; json?: boolean }) => {
      if (size !== undefined) {
        const { theory, wholeLaw } = await import("../api/exact.ts");
        const result = temperature === undefined ? wholeLaw(size) : theory(temperature, { size });
        if (result.reason) warn(`warning: ${result.reason}`);
        return print(json, result, () => ("points" in result ? curveText(result) : stateText(result)));
      }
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
