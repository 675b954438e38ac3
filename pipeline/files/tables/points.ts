// From one board's rows to points, with errors that cover the rounding of what was printed.
import type { Observed } from "../../../schemas/source/common.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { square } from "../../science/math.ts";
import type { Column } from "./columns.ts";
import {
  floorsOf,
  halfUnits,
  looksChosen,
  placesOf,
  temperatureFloors,
  temperaturesAreRounded,
  withFloors,
} from "./rounding.ts";
import type { Row } from "./rows.ts";
import { lineFault, type SizeClaim } from "./scan.ts";

export type BoardRow = Row & { board: SizeClaim; source: string; papersChain: boolean };

/** The fits take fourth powers, which must not vanish. */
const SMALLEST = 1e-30;
/** With fewer rows the values cannot show their own digits, and their text is taken at its word. */
const FEWEST_ROWS = 5;
/** Beside an error of more half units than this, an error of 0 cannot come from rounding. */
const MOST_BESIDE_ZERO = 20;
/** The best published energies have errors of about this size, so a finer last digit hides none. */
const LEAST_ERROR = 4e-6;
/** The claims allow for the authors' six decimals of the acceptance. */
const FINE_ACCEPTANCE = 1e-6;

const valuesIn = (rows: Row[], column: Column): number[] => rows.map((row) => row[column] ?? 0);

function halvesIn(rows: Row[], column: Column): number[] {
  const halves = halfUnits(valuesIn(rows, column));
  return rows.length < FEWEST_ROWS ? halves.map((half, at) => Math.min(half, rows[at].halves[column] ?? half)) : halves;
}

/**
 * The rows in groups that were printed alike, since neighbours show each other's digits. All files make one group,
 * but for those with enough rows to show that they have both fewer decimals and fewer digits than the others.
 */
export function byFormat(rows: BoardRow[]): BoardRow[][] {
  const formats = new Map<string, { count: number; decimals: number; digits: number }>();
  for (const { source, energy } of rows) {
    if (!energy) continue;
    const [{ first, last }, seen] = [
      placesOf(energy),
      formats.get(source) ?? { count: 0, decimals: -Infinity, digits: 0 },
    ];
    const [decimals, digits] = [Math.max(seen.decimals, -last), Math.max(seen.digits, first - last)];
    formats.set(source, { count: seen.count + 1, decimals, digits });
  }
  const [decimals, digits] = (["decimals", "digits"] as const).map((name) =>
    [...formats.values()].reduce((most, format) => Math.max(most, format[name]), -Infinity),
  );
  const isCoarser = ({ source }: BoardRow, own = formats.get(source)): boolean =>
    own !== undefined && own.count >= FEWEST_ROWS && own.decimals < decimals && own.digits < digits;
  const coarser = rows.filter((row) => isCoarser(row));
  return [rows.filter((row) => !isCoarser(row)), ...(coarser.length > 0 ? byFormat(coarser) : [])];
}

/** An error that is printed as 0 lies below the last digit, if its neighbours come near that digit. Otherwise it is unknown. */
function errorsIn(rows: Row[], quantity: "energy" | "specificHeat"): number[] {
  const column = `${quantity}Error` as const;
  const errors = valuesIn(rows, column).map((error) => (error < SMALLEST ? 0 : error));
  const halves = halfUnits(errors);
  const nearest = (at: number): number => {
    for (let away = 1; away < errors.length; away++)
      if (errors[at - away] || errors[at + away]) return Math.max(errors[at - away] ?? 0, errors[at + away] ?? 0);
    return 0;
  };
  if (errors.some(Boolean))
    return errors.map((error, at) => error || (nearest(at) <= MOST_BESIDE_ZERO * halves[at] ? halves[at] / 2 : 0));
  // A column of zeros shows its last digit in its text, as in 0.000. Where those zeros were dropped, the values show it.
  // The specific heat has the larger errors, so they cannot round away unless the energy's did.
  const mayBeRounded = !valuesIn(rows, "energyError").some(Boolean);
  const ofValues = halfUnits(valuesIn(rows, quantity), rows.length);
  return rows.map((row, at) => {
    const printed = row.halves[column] ?? Infinity;
    if (printed < 0.01) return printed / 2;
    return mayBeRounded && ofValues[at] > LEAST_ERROR && ofValues[at] < 0.01 ? ofValues[at] / 2 : 0;
  });
}

function plainPoints(rows: BoardRow[]): Point[] {
  const [energies, heats] = [valuesIn(rows, "energy"), valuesIn(rows, "specificHeat")];
  const [energyErrors, heatErrors] = [errorsIn(rows, "energy"), errorsIn(rows, "specificHeat")];
  const energyFloors = floorsOf(energies, halvesIn(rows, "energy"));
  const heatFloors = floorsOf(heats, halvesIn(rows, "specificHeat"));
  const acceptanceHalves = halfUnits(valuesIn(rows, "acceptance"));
  const hasHeats = heats.some(Boolean);
  const observed = (value: number, error?: number): Observed =>
    error ? { value, error } : { value, error: null, reason: "the table gives no error" };
  return rows.map(({ temperature = 0, acceptance, tau, papersChain }, at) =>
    withFloors(
      {
        temperature,
        sampler: "outside",
        energy: observed(energies[at], energyErrors[at]),
        specificHeat: observed(heats[at], hasHeats ? heatErrors[at] : 0),
        acceptance:
          papersChain && acceptance !== undefined
            ? observed(acceptance, acceptanceHalves[at] > FINE_ACCEPTANCE ? acceptanceHalves[at] : 0)
            : null,
        tau: papersChain && tau && energyErrors[at] ? observed(tau) : null,
        ...(energyErrors[at] ? { flag: null } : { flag: "frozen", reason: "the table gives the energy an error of 0" }),
      },
      { energy: energyFloors[at], specificHeat: heatFloors[at] },
    ),
  );
}

function requireTotals(rows: BoardRow[]): void {
  const [ofEnergy, ofTotal] = [halvesIn(rows, "energy"), halvesIn(rows, "totalEnergy")];
  // The hottest row says most about N, so it is judged first.
  const astray = rows.findLast(
    ({ energy = 0, totalEnergy, board: { size } }, at) =>
      totalEnergy &&
      Math.abs(totalEnergy - size * energy) > 0.02 * totalEnergy + 0.5 + ofTotal[at] + size * ofEnergy[at],
  );
  if (!astray) return;
  const { energy = 0, totalEnergy = 0, source, line, board } = astray;
  const implied = energy > 0 ? `gives N = ${Math.round(totalEnergy / energy)}` : "has no value";
  throw lineFault(
    source,
    line,
    `E_total over E/N ${implied}, which conflicts with ${board.by}; correct the size, the columns or that row`,
  );
}

/** One point for each row. The rows have one format, and run from cold to hot. */
export function pointsOf(rows: BoardRow[]): Point[] {
  requireTotals(rows);
  const points = plainPoints(rows);
  const axis = rows.every(({ fromBeta }) => fromBeta) ? "beta" : "temperature";
  const printed = [...new Set(valuesIn(rows, axis))];
  if (printed.length < FEWEST_ROWS) return points;
  // A grid has round stretches, so the whole column shows its digits.
  const halves = halfUnits(printed, printed.length);
  const halfAt = new Map(printed.map((value, k) => [value, axis === "beta" ? halves[k] / square(value) : halves[k]]));
  const inT = valuesIn(rows, axis).map((value) => halfAt.get(value) ?? 0);
  // Where the energies were cut short, the same format has likely cut the temperatures.
  const isCut = points.filter(({ rounding }) => rounding?.energy).length > points.length / 2;
  if (!temperaturesAreRounded(rows[0].board.size, points, inT, !isCut && looksChosen(printed, halves))) return points;
  const floors = temperatureFloors(points, inT);
  return points.map((point, k) => withFloors(point, floors[k]));
}
