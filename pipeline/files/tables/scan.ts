// Sorts a table's lines into rows, headers, comments and a title.

import { InputError } from "../../errors.ts";
import { isPapersChain, SAMPLER_NAMES } from "../../science/sampling/samplers.ts";
import { quoted } from "../text.ts";
import { AUTHORS_ORDER, type Layout, layoutOf, REQUIRED_COLUMNS, UNIT } from "./columns.ts";
import { isNumber, looksNumeric, partsOf, type Reading, readingsOf, unwrapped } from "./fields.ts";
import { type Header, isDefaultHeader, namesIn, namesTheValues } from "./header.ts";

const LINKING_WORD = /^(an?|and|are|as|at|by|each|for|from|in|is|of|on|the|to|versus|vs\.?|was|were|with)$/;
const MOST_LINES = 100_000;
const LONGEST_LINE = 10_000;
const COMMENT = /^\s*"?(#|%|!|\/\/|@)/;
/** A cell such as #N/A or #DIV/0! does not start a comment. */
const SPREADSHEET_ERROR = /^\s*"?#(N\/A|[A-Z/0]+[!?]|#{4,})"?[\s,;]+"?\d/;
const TRAILING_COMMENT = /\s#(?!N\/A|[A-Z/0]+[!?]|##).*/;
/** A rule, an empty row, xmgrace's end of a set, one of LaTeX's commands, or Markdown's fence. */
const DECORATION = /^[\s=_+|:,;&{}-]*$|^\s*\\[a-z]+[^&]*$|^```\w*\s*$/;

export interface RawRow extends Reading {
  line: number;
  /** What the text around it says of N. Files that were joined keep their own. */
  sizes: SizeClaim[];
}

/** Rows, under the header that they have. */
export interface Block {
  header?: Header;
  rows: RawRow[];
}

export interface SizeClaim {
  size: number;
  by: string;
}

export interface Scanned {
  blocks: Block[];
  /** False if it names another sampler, as our own exports do in a comment or in a column. */
  papersChain: boolean;
  /** The last line, if it is a row and has no line end. */
  unended?: number;
}

export function lineFault(source: string, line: number, message: string): InputError {
  return new InputError(`${source}, line ${line}: ${message}`);
}

/** Every row asks for that of its header. */
const layouts = new WeakMap<Header, Layout>();

/** The reading of a line that has a number in every place that counts. */
function fitting(readings: Reading[], header: Header | undefined): Reading | undefined {
  const layout = header ? (layouts.get(header) ?? layoutOf(header.names)) : AUTHORS_ORDER;
  if (header) layouts.set(header, layout);
  const counts = (at: number): boolean => [...REQUIRED_COLUMNS, "beta"].includes(layout[at] ?? "");
  // An empty first cell is lost if the line is split at spaces, so the reading as wide as the header comes first.
  const isFull = ({ width }: Reading): number => Number(width === layout.length);
  return readings
    .toSorted((a, b) => isFull(b) - isFull(a))
    .find(
      ({ cells, delimited }) =>
        // Splitting at spaces drops empty cells, so beside other readings it counts only if it fills the row.
        (delimited || readings.every((each) => !each.delimited) || cells.length === layout.length) &&
        cells.length <= layout.length &&
        layout.some((_, at) => counts(at)) &&
        layout.every((_, at) => !counts(at) || looksNumeric(cells[at] ?? "")),
    );
}

/** A title may hold numbers too, but it starts with a word and comes first. A damaged row repeats one word for what it lacks. */
function resemblesRow(filled: string[], pastTitle: boolean): boolean {
  const words = filled.filter((cell) => !looksNumeric(cell));
  const numbers = filled.length - words.length;
  if (filled.length >= REQUIRED_COLUMNS.length && isNumber(filled[0]) && new Set(words).size === 1) return true;
  return 2 * numbers > filled.length && (pastTitle || looksNumeric(filled[0]) || numbers >= REQUIRED_COLUMNS.length);
}

/** The readings of a line as a header, with the one that knows most names first. A sentence may hold some names too, and is left out. */
function asHeaders(line: number, readings: Reading[]): Header[] {
  const known = ({ names }: Header): number => layoutOf(names).filter(Boolean).length;
  const isSentence = (header: Header): boolean =>
    known(header) < REQUIRED_COLUMNS.length &&
    !header.delimited &&
    header.names.some((name) => LINKING_WORD.test(name));
  return readings
    .map((reading) => ({ line, names: namesIn(reading), delimited: reading.delimited }))
    .filter((header) => !isSentence(header))
    .sort((a, b) => known(b) - known(a) || Number(b.delimited) - Number(a.delimited));
}

/** The last text above the rows is their header, even with unknown names, if it is as wide as they are or half of its names are known. */
function unknownHeader(above: Header[], { cells }: Reading): Header | undefined {
  const widths = [cells.length, cells.flatMap(partsOf).length];
  return above.findLast(
    ({ names }) =>
      (widths.includes(names.length) || 2 * layoutOf(names).filter(Boolean).length >= names.length) &&
      !names.some((name) => isNumber(name) || name.includes("=")),
  );
}

export function scanTable(text: string, source: string): Scanned {
  const lines = text.split(/\r\n|\r|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    throw new InputError(
      `${source} has more than ${MOST_LINES} lines; give one row for each run and temperature, and not the raw series`,
    );
  const blocks: Block[] = [{ rows: [] }];
  let [sizes, later]: SizeClaim[][] = [[], []];
  const above: Header[] = [];
  let count = 0;
  // Text at the top is a title, unless it looks like a damaged row.
  let pastTitle = false;
  for (const [index, content] of lines.entries()) {
    const line = index + 1;
    const fail = (message: string): never => {
      throw lineFault(source, line, message);
    };
    if (content.length > LONGEST_LINE)
      fail(`the line is longer than ${LONGEST_LINE} characters; give one row for each temperature`);
    if (DECORATION.test(content)) continue;
    const block = blocks[blocks.length - 1];
    const isComment = COMMENT.test(content) && !SPREADSHEET_ERROR.test(content);
    const texts = isComment ? [content.replace(/[#%!/@]+ */, "")] : [content.replace(TRAILING_COMMENT, ""), content];
    const readings = [...new Set(texts)].map(unwrapped).flatMap(readingsOf);
    const filled = readings[0].cells.filter((cell) => cell !== "");
    const headers = asHeaders(line, readings);
    const header = headers.find(
      ({ names }) => namesTheValues(names) || (count === 0 && !block.header && isDefaultHeader(names)),
    );
    const underHeader = block.header?.line === line - 1 && !filled.some((cell) => isNumber(cell) && cell !== "1");
    if (underHeader && filled.some((cell) => /^[([]?%/.test(cell)))
      fail("a unit is %, and errors and rates must be absolute; convert that column");
    if (underHeader && filled.every((cell) => UNIT.test(cell)) && filled.some((cell) => /[a-z]/i.test(cell))) continue;
    const row = fitting(readings, block.header) ?? (resemblesRow(filled, pastTitle) ? readings[0] : undefined);
    if (row && !header && !isComment) {
      if (++count === 1) block.header ??= unknownHeader(above, row);
      if (later.length > 0) [sizes, later] = [later, []];
      block.rows.push({ line, sizes, ...row });
      pastTitle = true;
      continue;
    }
    if (header) blocks.push({ header, rows: [] });
    if (count === 0 && filled.length >= 3 && !content.includes("samplers:")) above.push(...headers.toReversed());
    for (const [, letter, size] of content.matchAll(/(?<![\w/])([LN])\s*=\s*(\d+)\b/g))
      later.push({ size: Number(size), by: `${letter}=${size} on line ${line}` });
    pastTitle ||=
      !isComment &&
      ((block.header && isNumber(filled[0] ?? "")) || filled.filter(isNumber).length >= REQUIRED_COLUMNS.length);
    if (pastTitle && !isComment && !header)
      fail(`${quoted(content.trim())} is not a row of numbers; correct it, or start it with #`);
    pastTitle ||= header !== undefined && !isComment;
  }
  sizes.push(...later);
  const rows = blocks.flatMap((block) => block.rows);
  const named = [
    ...(/^\W*samplers: (.*)/m.exec(text)?.[1].split(/[^\w-]+/) ?? []),
    ...rows.flatMap(({ cells }) => cells),
  ];
  return {
    blocks: blocks.filter((block) => block.rows.length > 0),
    papersChain: SAMPLER_NAMES.every((name) => isPapersChain(name) || !named.includes(name)),
    ...(rows.at(-1)?.line === lines.length && /[\w.+-]$/.test(text) ? { unended: lines.length } : {}),
  };
}
