import { readFileSync } from "node:fs";
import { join } from "node:path";
import { residualsOf, ruleExcess } from "../../pipeline/report/compare/boards.ts";
import { trueBoard } from "../../pipeline/report/truth.ts";
import { lawSeries } from "../../pipeline/science/theory/law-terms.ts";
import { fitPowerLaw } from "../../pipeline/science/thermodynamics/finite-size.ts";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { quarticPeak } from "../../pipeline/science/thermodynamics/quartic.ts";
import { authorsData } from "./machine.ts";
import { mergedTable, readTable, tested } from "./tables.ts";

export const authorsTable = (name) =>
  tested(readTable(readFileSync(join(authorsData, name)), name, name.split("/").at(-1)));

/** What data/authors.json holds under `computed`. */
export function authorsFigures() {
  const tables = [8, 16, 32, 64, 128, 256, 512, 1024].map((n) => authorsTable(`data_N${n}.dat`));
  const sizes = tables.map(integrate).map(({ n, gamma, gammaTrapezoid }) => ({ n, gamma, gammaTrapezoid }));
  const { gamma, alpha } = fitPowerLaw(sizes.map(({ n, gammaTrapezoid }) => ({ n, ...gammaTrapezoid })));
  const points = tables.flatMap((table) => table.points);
  const ends = (values) => [Math.min(...values), Math.max(...values)];
  const peak = mergedTable(
    8,
    ["baseline", "additional"].map((name) => readFileSync(join(authorsData, `peak/data_N8_${name}.dat`))),
  );
  const board = trueBoard(1024, lawSeries);
  const figures = {
    sizes,
    powerLaw: { gamma, alpha },
    headline: {
      n: 1024,
      ruleExcess: ruleExcess(tables.at(-1), board),
      outliers: residualsOf(tables.at(-1), board).flatMap(({ temperature, energy }) =>
        Math.abs(energy) > 3 ? { temperature, sigma: Number(energy.toFixed(1)) } : [],
      ),
    },
    smallestPeak: quarticPeak(peak).specificHeat,
    acceptanceWhenFrozen: ends(
      points.filter(({ temperature }) => temperature === 0.1).map(({ acceptance }) => acceptance.value),
    ),
    tau: ends(points.flatMap(({ tau }) => tau?.value ?? [])),
    frozenPoints: points.filter(({ energy }) => energy.value === 0).length,
    hottest: Math.max(...points.map(({ temperature }) => temperature)),
  };
  return JSON.parse(
    JSON.stringify(figures, (key, item) =>
      typeof item === "number" ? Number(item.toPrecision(key === "error" ? 3 : 7)) : item,
    ),
  );
}
