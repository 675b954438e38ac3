import type { Command } from "commander";
import type { BoardState, LawBoard } from "../../schemas/source/law.ts";
import type { TheoryPoint } from "../../schemas/source/theory.ts";
import type { BoardTheory, TheoryOptions } from "../api/exact.ts";
import { InputError } from "../errors.ts";
import type { InfiniteState } from "../science/theory/infinite-board.ts";
import { type Flags, number, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";

/** With M queens, each quantity is over M. */
const forEachQueen = (label: string, density = 1): string => (density === 1 ? label : label.replace("/N", "/M"));

function conflictsText({ conflicts: { rowsAndColumns, diagonals } }: InfiniteState): string {
  return `\nOf that energy, ${rowsAndColumns.toPrecision(7)} is on rows and columns, and ${diagonals.toPrecision(7)} on diagonals.`;
}

function pointsText(points: TheoryPoint[], density = 1): string {
  const rows = points.map(({ temperature, energy, specificHeat, entropy, numericalError }) => [
    String(temperature),
    ...[energy, specificHeat, entropy].map((value) => value.toPrecision(9)),
    Math.max(numericalError.energy, numericalError.specificHeat, numericalError.entropy).toExponential(0),
  ]);
  return align([["T", "E/N", "Cv/N", "S/N − ln N", "error"].map((label) => forEachQueen(label, density)), ...rows]);
}

function constantText(value: number | undefined, error = 0, density = 1): string {
  const law = density === 1 ? "N ln N − γN + ½ ln N" : "M ln N + M(S/M − ln N) − ½ ln N";
  return value === undefined ? "" : `\nc = ${value.toFixed(8)} ± ${error.toExponential(0)}, in ln Q = ${law} + c + …`;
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
    name === "logPartition" && state.temperature === 0 ? "ln Q" : forEachQueen(LABELS[name], state.density),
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
    .option("--density <ρ>", "queens for each row, 0.001 to 4; it needs --temperature (default: 1)", number)
    .action(async ({ temperature, size, density = 1, json }: Flags<TheoryOptions & { temperature?: number }>) => {
      if (density !== 1 && temperature === undefined)
        throw new InputError("--density gives one state; add --temperature, such as --temperature 0.3");
      if (size !== undefined) {
        const { theory, wholeLaw } = await import("../api/exact.ts");
        const result = temperature === undefined ? wholeLaw(size) : theory(temperature, { size, density });
        if (result.reason) warn(`warning: ${result.reason}`);
        return print(json, result, () => ("points" in result ? curveText(result) : stateText(result)));
      }
      if (temperature !== undefined) {
        const point = (await import("../api/exact.ts")).theory(temperature, { density });
        return print(
          json,
          point,
          () =>
            `${pointsText([point], density)}${temperature > 0 ? conflictsText(point) : ""}${constantText(point.constantTerm, point.numericalError.constantTerm, density)}`,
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
