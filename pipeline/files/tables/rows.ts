// The numbers in a block of rows, each checked.
import { quoted } from "../text.ts";
import { AUTHORS_ORDER, type Column, type Layout, nameOf } from "./columns.ts";
import { parseNumber, partsOf, printedHalfUnit } from "./fields.ts";
import { meaningOf } from "./header.ts";
import { type Block, lineFault, type RawRow } from "./scan.ts";

/** The fits take fourth powers, which must not overflow. */
const LARGEST = 1e30;
const OPTIONAL: Column[] = ["acceptance", "totalEnergy", "tau"];

type ByColumn = Partial<Record<Column, number>>;
/** `halves` holds half a unit of each cell's last digit. With `fromBeta` the table printed β and no T. */
export type Row = ByColumn & Pick<RawRow, "line" | "sizes"> & { halves: ByColumn; fromBeta?: boolean };

function valueFault(column: Column, field: string, value: number): string | undefined {
  const isTemperature = column === "temperature" || column === "beta";
  if (!Number.isFinite(value)) return `${quoted(field)}, not a finite number; correct the row or remove it`;
  if (column === "beta" && value === 0) return undefined;
  if (isTemperature && value < 1 / LARGEST)
    return `${value}, and must be above 0; correct the row or remove it, or print more digits if this is rounding`;
  if (value < 0) return `${value}, and must be 0 or more; correct the row or remove it`;
  if (column === "acceptance" && value > 1) return `${value}, and must be at most 1; check the order of the columns`;
  if (value > LARGEST) return `${value}, and must be at most ${LARGEST}; correct the row or remove it`;
  return undefined;
}

function readRow({ line, sizes, cells, width }: RawRow, layout: Layout, source: string): Row {
  const fail = (message: string): never => {
    throw lineFault(source, line, message);
  };
  const fields = cells.flatMap(partsOf);
  const isPaired = fields.length > cells.length;
  const orHeader = layout === AUTHORS_ORDER ? ", or add a header that names the columns" : "";
  // Empty cells at the end count, if their separators are there. With no header, T, E ± error and Cv ± error are enough.
  const given = fields.length + width - cells.length;
  if (given <= layout.findLastIndex((column) => column !== undefined) && !(orHeader && isPaired && given === 5))
    fail(`the row has ${fields.length} of ${layout.length} columns; complete it or remove it${orHeader}`);
  if (fields.length > layout.length)
    fail(`the row has ${fields.length} columns, not ${layout.length}; check its separators${orHeader}`);
  const numbers = fields.filter((_, at) => layout[at]);
  const withComma = numbers.find((field) => field.includes(","));
  if (withComma && numbers.some((field) => field.includes(".")))
    fail(`the row has both points and commas, as in ${quoted(withComma)}; save it with no thousands separators`);
  const row: Row = { line, sizes, halves: {} };
  layout.forEach((column, at) => {
    const field = fields[at] ?? "";
    if (!column || (OPTIONAL.includes(column) && ["", "NA"].includes(field))) return;
    const value = parseNumber(field);
    const fault = valueFault(column, field, value);
    if (fault) fail(`${nameOf(column)} is ${fault}`);
    if ((row[column] ?? value) !== value)
      fail(`two columns give ${nameOf(column)}, and they differ; rename one in the header`);
    row[column] = value;
    row.halves[column] = printedHalfUnit(field);
  });
  const { beta, temperature } = row;
  // Either may be rounded.
  const slack = (row.halves.beta ?? 0) * (temperature ?? 0) + (row.halves.temperature ?? 0) * (beta ?? 0);
  if (beta && temperature && Math.abs(beta * temperature - 1) > 0.01 + slack + 0.005 * Math.max(beta, temperature))
    fail(`T is ${temperature} and β is ${beta}, which is not its inverse; correct one of them`);
  return beta && !temperature ? { ...row, temperature: Number((1 / beta).toPrecision(9)), fromBeta: true } : row;
}

export function readRows({ header, rows }: Block, source: string, warn: (line: string) => void): Row[] {
  const sharedIn = ({ cells }: RawRow): string =>
    cells.flatMap((cell, at) => (partsOf(cell).length > 1 ? [at] : [])).join();
  const first = rows.length > 0 ? sharedIn(rows[0]) : "";
  const odd = rows.find((row) => sharedIn(row) !== first);
  if (odd)
    throw lineFault(
      source,
      odd.line,
      `its errors are not in the same cells as on line ${rows[0].line}; give each value its error, with 0 for one that is unknown`,
    );
  if (!header) return rows.map((row) => readRow(row, AUTHORS_ORDER, source));
  const { layout, fault, warning } = meaningOf(header, rows);
  if (fault) throw lineFault(source, header.line, fault);
  if (warning) warn(lineFault(source, header.line, warning).message);
  const read = rows.map((row) => readRow(row, layout, source));
  const hottest = read.filter(({ temperature }) => !temperature);
  if (hottest.length > 0)
    warn(
      lineFault(
        source,
        hottest[0].line,
        "β is 0, perhaps by rounding; such rows are left out, since the values there are known exactly",
      ).message,
    );
  return read.filter(({ temperature }) => temperature);
}
