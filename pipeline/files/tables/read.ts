import { gunzipSync } from "node:zlib";
import type { Observed } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { InputError } from "../../errors.ts";
import { decodeText } from "../text.ts";
import { COLUMN_NAMES } from "./columns.ts";
import { type Row, readRows } from "./rows.ts";
import { lineFault, type SizeClaim, scanTable } from "./scan.ts";

export const MOST_BYTES = 10_000_000;
/** The fits take fourth powers, which must not vanish. */
const SMALLEST = 1e-30;
/** A table may give E/N to only three decimals. */
const ENERGY_ROUNDING = 5e-4;

function unpacked(bytes: Uint8Array, source: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `${source} unpacks to more than the limit of ${MOST_BYTES / 1e6} MB; check that it is the right file`
        : `${source} is a damaged gzip file (${(error as Error).message}); copy or pack it again`,
    );
  }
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
  if (!Number.isInteger(size) || size < 4 || size > 65536)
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

/**
 * A table in the authors' format. N comes from its text, from a column, from `fileName` or from `size`, and all
 * that speak must agree. Whatever had to be assumed is told to `warn`.
 */
export function readTable(
  bytes: Uint8Array,
  source: string,
  fileName: string,
  size?: number,
  warn = (_line: string): void => {},
): Table {
  const text = decodeText(unpacked(bytes, source), source, { asciiSuffices: true });
  if (/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(text) && /[}\]]$/.test(text.trimEnd()))
    throw new InputError(`${source} is JSON, not a table; name a .dat or .csv file, or the folder of a run`);
  const { blocks, sizes, papersChain, unended } = scanTable(text, source);
  const rows = blocks.flatMap((block) => readRows(block, source, warn));
  if (rows.length === 0)
    throw new InputError(`${source} has no rows of numbers; it needs the columns ${COLUMN_NAMES.join(", ")}`);
  if (unended)
    warn(
      `${source}, line ${unended}: the last line has no line end, so the file may be cut short; check its last number`,
    );
  for (const row of rows)
    if (row.size !== undefined) sizes.push({ size: row.size, by: `${row.size} in the column N on line ${row.line}` });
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
