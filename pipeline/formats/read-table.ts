import type { Observed } from "../../schemas/source/common.ts";
import type { Point, Table } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { COLUMN_NAMES, COLUMN_ORDER, COLUMNS, type Column, columnNamed } from "./columns.ts";
import { looksNumeric, parseNumber, splitFields } from "./fields.ts";
import { decodeText, quoted } from "./text.ts";

export const MOST_BYTES = 10_000_000;
const MOST_ROWS = 10_000;
const MOST_LINES = 100_000;
const LONGEST_LINE = 10_000;
const REQUIRED = COLUMN_ORDER.slice(0, 5);
const COMMENT = /^\s*"?(#|%|!|\/\/)/;
/** A first cell such as #N/A or #DIV/0! does not make a comment. */
const SPREADSHEET_ERROR = /^\s*"?#(N\/A|[A-Z/0]+[!?]|#{4,})"?[\s,;]+"?\d/;
const RULE = /^[\s=_+|-]*$/;

type Row = Partial<Record<Column, number>> & { line: number };
type Layout = (Column | undefined)[];
interface SizeClaim {
  size: number;
  by: string;
}

/** A line that names the five needed columns is a header, with or without its #. */
function headerLayout(fields: string[]): Layout | undefined {
  const layout = fields.map(columnNamed);
  const complete = REQUIRED.every((column) => layout.includes(column));
  return complete && !fields.some(looksNumeric) ? layout : undefined;
}

function readRow(fields: string[], layout: Layout, line: number, fail: (message: string) => never): Row {
  const needed = layout.findLastIndex((column) => column !== undefined) + 1;
  if (fields.length < needed)
    fail(`the row has ${fields.length} of ${layout.length} columns; complete it or remove it`);
  if (fields.length > layout.length)
    fail(
      `the row has ${fields.length} columns, not ${layout.length}; check its separators, or add a header that names the columns`,
    );
  const numbers = fields.filter((_, at) => layout[at]);
  const withComma = numbers.find((field) => field.includes(","));
  if (withComma && numbers.some((field) => field.includes(".")))
    fail(`the row has both points and commas, as in ${quoted(withComma)}; save it with no thousands separators`);
  const row: Row = { line };
  layout.forEach((column, at) => {
    if (!column) return;
    const value = parseNumber(fields[at]);
    const name = COLUMNS[column][0];
    if (!Number.isFinite(value))
      fail(`${name} is ${quoted(fields[at])}, not a finite number; correct the row or remove it`);
    if (column === "temperature" ? value <= 0 : value < 0)
      fail(
        `${name} is ${value}, and must be ${column === "temperature" ? "above 0" : "0 or more"}; correct the row or remove it`,
      );
    if (column === "acceptance" && value > 1)
      fail(`${name} is ${value}, and must be at most 1; check the order of the columns`);
    row[column] = value;
  });
  return row;
}

function scan(text: string, source: string): { rows: Row[]; sizes: SizeClaim[]; heatBath: boolean } {
  const lines = text.split(/\r\n|\r|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    throw new InputError(
      `${source} has more than ${MOST_LINES} lines; give one row for each temperature, at most ${MOST_ROWS}`,
    );
  const rows: Row[] = [];
  const sizes: SizeClaim[] = [];
  let layout: Layout = COLUMN_ORDER;
  // Text at the top is a title, unless it looks like a damaged row.
  let pastTitle = false;
  lines.forEach((content, index) => {
    const fail = (message: string): never => {
      throw new InputError(`${source}, line ${index + 1}: ${message}`);
    };
    if (content.length > LONGEST_LINE)
      fail(`the line is longer than ${LONGEST_LINE} characters; give one row for each temperature`);
    const isComment = COMMENT.test(content) && !SPREADSHEET_ERROR.test(content);
    const fields = splitFields(isComment ? content.replace(/[#%!/]+ */, "") : content.replace(/\s#\s.*/, ""));
    const filled = fields.filter((field) => field !== "");
    if (!isComment && 2 * filled.filter(looksNumeric).length > filled.length) {
      if (rows.length === MOST_ROWS)
        fail(`the table has more than ${MOST_ROWS} rows; give one row for each temperature`);
      rows.push(readRow(fields, layout, index + 1, fail));
      return;
    }
    const header = headerLayout(fields);
    layout = header ?? layout;
    for (const [, letter, size] of content.matchAll(/(?<![\w/])([LN])\s*=\s*(\d+)\b/g))
      sizes.push({ size: Number(size), by: `${letter}=${size} on line ${index + 1}` });
    pastTitle ||= rows.length > 0 || (!isComment && filled.filter(looksNumeric).length >= REQUIRED.length);
    if (pastTitle && !isComment && !header && !RULE.test(filled.join("")))
      fail(`${quoted(content.trim())} is not a row of numbers; correct it, or start it with #`);
    pastTitle ||= header !== undefined && !isComment;
  });
  return { rows, sizes, heatBath: text.includes("heat-bath") };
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
  const { energy = 0, totalEnergy, line } = rows.reduce((a, b) => ((b.energy ?? 0) > (a.energy ?? 0) ? b : a));
  if (totalEnergy && Math.abs(totalEnergy - size * energy) > 0.02 * totalEnergy + 0.5) {
    throw new InputError(
      `${source}, line ${line}: E_total over E/N gives N = ${Math.round(totalEnergy / energy)}, which conflicts with ${by}; correct the size or the columns`,
    );
  }
  return size;
}

function toPoint(row: Row, describesKawasaki: boolean): Point {
  const { temperature = 0, energy = 0, energyError, specificHeat = 0, specificHeatError, acceptance, tau } = row;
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
  const { rows, sizes, heatBath } = scan(decodeText(bytes, source, { asciiSuffices: true }), source);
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
  return { schemaVersion: 1, n, points: sorted.map((row) => toPoint(row, !heatBath)) };
}
