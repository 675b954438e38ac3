// The tests of an outside table. After them it is a table like any other, and no estimator asks where it came from.
import type { Measured } from "../../../schemas/source/common.ts";
import type { LawSeries } from "../../../schemas/source/law.ts";
import type { Judgement, Point, Table } from "../../../schemas/source/table.ts";
import { hypot, square } from "../../science/math.ts";
import { judgementOf } from "../../science/thermodynamics/consistency.ts";
import { type State, statesOf } from "../../science/thermodynamics/states.ts";
import { roundingNote } from "./rounding.ts";
import { testSize } from "./size-test.ts";

/**
 * A cold chain that saw few conflicts has no sound error, and may be out of equilibrium, as the authors' are. Its
 * relative error shows it. The tests then allow its E/N to be off by `drift`, which covers the authors' tables.
 */
const COLD = { below: 0.1, relativeError: 0.03, drift: 1e-4 };
/** Rounding also changes how much each row counts, and so moves a fitted peak by about its own error. This factor covers that. */
const REWEIGHTING = 3;

/** Here a flag may be only an error that was printed as 0, so it excuses no row from the tests. */
const unflagged = ({ judgement: _, ...table }: Table): Table => ({
  ...table,
  points: table.points.map((point) => ({ ...point, flag: null })),
});

function statesWithDrift(table: Table): State[] {
  const drifting = ({ value, error }: Measured): Measured => ({ value, error: hypot(error, COLD.drift) });
  return statesOf(unflagged(table)).map((state) =>
    state.temperature < COLD.below && state.energy.error > COLD.relativeError * state.energy.value
      ? { ...state, energy: drifting(state.energy), variance: state.variance && drifting(state.variance) }
      : state,
  );
}

/** The test of the physics, and what rounding does. */
export function judgeOutside(table: Table): Judgement {
  const { fault, warning } = judgementOf(unflagged(table), statesWithDrift(table));
  const rounding = roundingNote(table.points);
  return {
    // A grid that was rounded evenly looks exact, so nothing widened its errors.
    fault: table.sizeTest?.fault ?? (fault && `${fault}; if rounding changed T, print more digits`),
    warning: [warning, table.sizeTest?.note, rounding].filter(Boolean).join("; ") || undefined,
    peakErrors: rounding ? REWEIGHTING : undefined,
  };
}

/** No table prints it. But if a chain's ⟨E⟩ is off, its variance is off along the curve, and that gives a correlation. */
function correlationAt(points: Point[], at: number): number | undefined {
  const variance = ({ specificHeat, temperature }: Point, part: "value" | "error"): number =>
    (specificHeat[part] ?? 0) * square(temperature);
  const [cold, own, hot] = [points[Math.max(0, at - 3)], points[at], points[Math.min(points.length - 1, at + 3)]];
  const slope = (variance(hot, "value") - variance(cold, "value")) / (hot.energy.value - cold.energy.value);
  const found = (slope * (own.energy.error ?? 0)) / variance(own, "error");
  return Number.isFinite(found) ? Math.max(0, Math.min(1, found)) : undefined;
}

export function testedTable(table: Table, series: LawSeries): Table {
  const points = table.points.map((point, at) => ({ ...point, correlation: correlationAt(table.points, at) }));
  const sized = { ...table, points, sizeTest: testSize(table, statesWithDrift(table), series) };
  return { ...sized, judgement: judgeOutside(sized) };
}
