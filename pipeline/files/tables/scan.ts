// Sorts a table's lines into rows, headers, comments and a title.

import { InputError } from "../../errors.ts";
import { isPapersChain, SAMPLER_NAMES } from "../../science/sampling/samplers.ts";
import { quoted } from "../text.ts";
import { COLUMN_ORDER, COLUMNS, type Layout, layoutOf, REQUIRED_COLUMNS } from "./columns.ts";
import { looksNumeric, splittings } from "./fields.ts";

const MOST_ROWS = 10_000;
const MOST_LINES = 100_000;
const LONGEST_LINE = 10_000;
const COMMENT = /^\s*"?(#|%|!|\/\/)/;
/** A cell such as #N/A or #DIV/0! does not start a comment. */
const SPREADSHEET_ERROR = /^\s*"?#(N\/A|[A-Z/0]+[!?]|#{4,})"?[\s,;]+"?\d/;
const TRAILING_COMMENT = /\s#(?!N\/A|[A-Z/0]+[!?]|##).*/;
const RULE = /^[\s=_+|-]*$/;
const INVERSE_TEMPERATURE = /^(beta|β|1\/T)/i;

export interface RawRow {
  line: number;
  fields: string[];
  layout: Layout;
}

export interface SizeClaim {
  size: number;
  by: string;
}

export interface Scanned {
  rows: RawRow[];
  sizes: SizeClaim[];
  /** False if it names another sampler, as our own exports do in a comment or in a column. */
  papersChain: boolean;
}

export function lineFault(source: string, line: number, message: string): InputError {
  return new InputError(`${source}, line ${line}: ${message}`);
}

/** A line that names the five needed columns is a header, with or without its #. */
function isHeader(fields: string[]): boolean {
  const layout = layoutOf(fields);
  return REQUIRED_COLUMNS.every((column) => layout.includes(column)) && !fields.some(looksNumeric);
}

function fitsAuthorsOrder(layout: Layout, width: number): boolean {
  return width === COLUMN_ORDER.length && layout.every((column, at) => !column || column === COLUMN_ORDER[at]);
}

/** A header that lacks a needed name leaves the authors' order in force. Why that would be wrong here, if it would. */
function headerFault(names: string[], width: number): string | undefined {
  const layout = layoutOf(names);
  if (names.length !== width || names.some(looksNumeric) || 2 * layout.filter(Boolean).length < width) return undefined;
  if (fitsAuthorsOrder(layout, width) && !INVERSE_TEMPERATURE.test(names[0])) return undefined;
  const missing = REQUIRED_COLUMNS.filter((column) => !layout.includes(column)).map((column) => COLUMNS[column][0]);
  const unknown = names.filter((_, at) => !layout[at]).slice(0, 5);
  return `the header has no column ${missing.join(" or ")}${unknown.length > 0 ? `, and ${unknown.map(quoted).join(", ")} means none that is read` : ""}; give the table that column under that name`;
}

/** The reading of a line that has a number in every place that counts. */
function fitting(readings: string[][], layout: Layout): string[] | undefined {
  return readings.find(
    (fields) =>
      fields.length <= layout.length && layout.every((column, at) => !column || looksNumeric(fields[at] ?? "")),
  );
}

/** A title may hold numbers too, but it starts with a word and comes first. */
function resemblesRow(filled: string[], pastTitle: boolean): boolean {
  const numbers = filled.filter(looksNumeric).length;
  return 2 * numbers > filled.length && (pastTitle || looksNumeric(filled[0]) || numbers >= REQUIRED_COLUMNS.length);
}

/** Where the rows are wider than their header, it may have left out their index, as R's does, or the authors' last columns. */
function widened(rows: RawRow[]): RawRow[] {
  const indexed = rows.every(
    ({ fields, layout }) => layout !== COLUMN_ORDER && fields.length === layout.length + 1 && /^\d+$/.test(fields[0]),
  );
  return rows.map(({ line, fields, layout }) => {
    if (indexed) return { line, layout, fields: fields.slice(1) };
    const cutShort = fields.length > layout.length && fitsAuthorsOrder(layout, fields.length);
    return { line, fields, layout: cutShort ? COLUMN_ORDER : layout };
  });
}

export function scanTable(text: string, source: string): Scanned {
  const lines = text.split(/\r\n|\r|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    throw new InputError(
      `${source} has more than ${MOST_LINES} lines; give one row for each temperature, at most ${MOST_ROWS}`,
    );
  const rows: RawRow[] = [];
  const sizes: SizeClaim[] = [];
  const preamble: { line: number; readings: string[][] }[] = [];
  let layout: Layout = COLUMN_ORDER;
  // Text at the top is a title, unless it looks like a damaged row.
  let pastTitle = false;
  for (const [index, content] of lines.entries()) {
    const line = index + 1;
    if (content.length > LONGEST_LINE)
      throw lineFault(
        source,
        line,
        `the line is longer than ${LONGEST_LINE} characters; give one row for each temperature`,
      );
    const isComment = COMMENT.test(content) && !SPREADSHEET_ERROR.test(content);
    const texts = isComment ? [content.replace(/[#%!/]+ */, "")] : [content.replace(TRAILING_COMMENT, ""), content];
    const readings = [...new Set(texts)].flatMap(splittings);
    const filled = readings[0].filter((field) => field !== "");
    const fields = fitting(readings, layout) ?? (resemblesRow(filled, pastTitle) ? readings[0] : undefined);
    if (fields && !isComment) {
      if (rows.push({ line, fields, layout }) > MOST_ROWS)
        throw lineFault(source, line, `the table has more than ${MOST_ROWS} rows; give one row for each temperature`);
      pastTitle = true;
      continue;
    }
    const header = readings.find(isHeader);
    if (header) layout = layoutOf(header);
    if (rows.length === 0 && filled.length >= REQUIRED_COLUMNS.length) preamble.push({ line, readings });
    for (const [, letter, size] of content.matchAll(/(?<![\w/])([LN])\s*=\s*(\d+)\b/g))
      sizes.push({ size: Number(size), by: `${letter}=${size} on line ${line}` });
    const underHeader = layout !== COLUMN_ORDER && looksNumeric(filled[0] ?? "");
    pastTitle ||= !isComment && (underHeader || filled.filter(looksNumeric).length >= REQUIRED_COLUMNS.length);
    if (pastTitle && !isComment && !header && !RULE.test(filled.join("")))
      throw lineFault(
        source,
        line,
        `${quoted(content.trim())} is not a row of numbers; correct it, or start it with #`,
      );
    pastTitle ||= header !== undefined && !isComment;
  }
  // Only the last line above the rows can be a header that was not understood.
  const last = preamble.at(-1);
  if (last && rows[0]?.layout === COLUMN_ORDER) {
    const fault = last.readings.map((names) => headerFault(names, rows[0].fields.length)).find(Boolean);
    if (fault) throw lineFault(source, last.line, fault);
  }
  const named = [
    ...(/^\W*samplers: (.*)/m.exec(text)?.[1].split(/[^\w-]+/) ?? []),
    ...rows.flatMap(({ fields }) => fields),
  ];
  const papersChain = SAMPLER_NAMES.every((name) => isPapersChain(name) || !named.includes(name));
  return { rows: widened(rows), sizes, papersChain };
}
