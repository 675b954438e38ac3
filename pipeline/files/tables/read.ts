import type { Observed } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { InputError } from "../../errors.ts";
import { decodeText, quoted } from "../text.ts";
import { COLUMN_NAMES, COLUMN_ORDER, COLUMNS, type Column } from "./columns.ts";
import { parseNumber } from "./fields.ts";
import { lineFault, type RawRow, type SizeClaim, scanTable } from "./scan.ts";

export const MOST_BYTES = 10_000_000;
/** The fits take fourth powers, which must neither overflow nor vanish. */
const [SMALLEST, LARGEST] = [1e-30, 1e30];

/** A table may give E/N to only three decimals. */
const ENERGY_ROUNDING = 5e-4;

type Row = Partial<Record<Column, number>> & { line: number };

function valueFault(column: Column, field: string, value: number): string | undefined {
  if (!Number.isFinite(value)) return `${quoted(field)}, not a finite number; correct the row or remove it`;
  if (column === "temperature" ? value <= 0 : value < 0)
    return `${value}, and must be ${column === "temperature" ? "above 0" : "0 or more"}; correct the row or remove it`;
  if (column === "acceptance" && value > 1) return `${value}, and must be at most 1; check the order of the columns`;
  if (value > LARGEST) return `${value}, and must be at most ${LARGEST}; correct the row or remove it`;
  return undefined;
}

function readRow({ line, fields, layout }: RawRow, source: string): Row {
  const fail = (message: string): never => {
    throw lineFault(source, line, message);
  };
  const orHeader = layout === COLUMN_ORDER ? ", or add a header that names the columns" : "";
  if (fields.length <= layout.findLastIndex((column) => column !== undefined))
    fail(`the row has ${fields.length} of ${layout.length} columns; complete it or remove it${orHeader}`);
  if (fields.length > layout.length)
    fail(`the row has ${fields.length} columns, not ${layout.length}; check its separators${orHeader}`);
  const numbers = fields.filter((_, at) => layout[at]);
  const withComma = numbers.find((field) => field.includes(","));
  if (withComma && numbers.some((field) => field.includes(".")))
    fail(`the row has both points and commas, as in ${quoted(withComma)}; save it with no thousands separators`);
  const row: Row = { line };
  layout.forEach((column, at) => {
    if (!column) return;
    const [name, value] = [COLUMNS[column][0], parseNumber(fields[at])];
    const fault = valueFault(column, fields[at], value);
    if (fault) fail(`${name} is ${fault}`);
    if ((row[column] ?? value) !== value) fail(`two columns give ${name}, and they differ; rename one in the header`);
    row[column] = value;
  });
  return row;
}

function settleSize(claims: SizeClaim[], rows: Row[], source: string): number {
  if (claims.length === 0)
    throw new InputError(
      `${source} does not say which board it is for; add a line "# N=64", put N64 in its name, or pass --size 64`,
    );
  const [{ size, by }] = claims;
  const other = claims.find((claim) => claim.size !== size);
  if (other)
    throw new InputError(
      `${source}: ${by} conflicts with ${other.by}; make them agree (only N queens on an N × N board can be analyzed)`,
    );
  if (size < 4 || size > 65536)
    throw new InputError(
      `${source}: ${by} is out of range; N must be from 4 to 65536, since smaller boards have no solution`,
    );
  // The hottest row says most about N, so it is judged first.
  const astray = rows
    .toSorted((a, b) => (b.energy ?? 0) - (a.energy ?? 0))
    .find(
      ({ energy = 0, totalEnergy }) =>
        totalEnergy && Math.abs(totalEnergy - size * energy) > 0.02 * totalEnergy + 0.5 + size * ENERGY_ROUNDING,
    );
  if (astray) {
    const { energy = 0, totalEnergy = 0, line } = astray;
    const implied = energy > 0 ? `gives N = ${Math.round(totalEnergy / energy)}` : "has no value";
    throw lineFault(
      source,
      line,
      `E_total over E/N ${implied}, which conflicts with ${by}; correct the size, the columns or that row`,
    );
  }
  return size;
}

function toPoint(row: Row, describesKawasaki: boolean): Point {
  const { temperature = 0, energy = 0, specificHeat = 0, acceptance, tau } = row;
  const [energyError, specificHeatError] = [row.energyError, row.specificHeatError].map((error = 0) =>
    error < SMALLEST ? 0 : error,
  );
  const observed = (value: number, error?: number): Observed =>
    error ? { value, error } : { value, error: null, reason: "the table gives no error" };
  return {
    temperature,
    sampler: "outside",
    energy: observed(energy, energyError),
    specificHeat: observed(specificHeat, specificHeatError),
    acceptance: describesKawasaki && acceptance !== undefined ? observed(acceptance) : null,
    tau: describesKawasaki && tau && energyError ? observed(tau) : null,
    ...(energyError ? { flag: null } : { flag: "frozen", reason: "the table gives the energy an error of 0" }),
  };
}

/** A table in the authors' format. N comes from its header, from `fileName` or from `size`, and all that speak must agree. */
export function readTable(bytes: Uint8Array, source: string, fileName: string, size?: number): Table {
  const { rows: raw, sizes, papersChain } = scanTable(decodeText(bytes, source, { asciiSuffices: true }), source);
  const rows = raw.map((row) => readRow(row, source));
  if (rows.length === 0)
    throw new InputError(`${source} has no rows of numbers; it needs the columns ${COLUMN_NAMES.join(", ")}`);
  const named = /(?<![a-z])[NL][=_-]?(\d+)/i.exec(fileName);
  if (named) sizes.push({ size: Number(named[1]), by: `${named[0]} in the file's name` });
  if (size !== undefined) sizes.push({ size, by: `--size ${size}` });
  const n = settleSize(sizes, rows, source);
  const sorted = rows.toSorted((a, b) => (a.temperature ?? 0) - (b.temperature ?? 0));
  sorted.forEach(({ temperature, line }, i) => {
    if (temperature === sorted[i - 1]?.temperature)
      throw new InputError(
        `${source}, line ${line}: T = ${temperature} repeats line ${sorted[i - 1].line}; keep one of the two rows`,
      );
  });
  return { schemaVersion: 1, n, points: sorted.map((row) => toPoint(row, papersChain)) };
}
