// One line of a table, however it was saved.
import { parse } from "csv-parse/sync";

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d{3}))?$/i;
const NOT_FINITE = /^([+-]?(nan|inf|infinity)|\*+|#\S+|n\/?a|null)$/i;

/** Also Fortran's 1.5D-03 and 1.5-103, and a decimal comma. NaN if it is no number. */
export function parseNumber(field: string): number {
  const match = NUMBER.exec(field.replaceAll("−", "-").replace(",", "."));
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : Number.NaN;
}

/** A number, or what a program prints in the place of one. */
export function looksNumeric(field: string): boolean {
  return !Number.isNaN(parseNumber(field)) || NOT_FINITE.test(field);
}

function delimiterOf(line: string): string | null {
  if (line.includes(";")) return ";";
  if (line.includes("|")) return "|";
  const words = line.trim().split(/\s+/);
  // A comma inside each of many words is a decimal comma.
  const separatesByComma = line.includes(",") && (words.length < 3 || words.some((word) => /^,|,$|,.*,/.test(word)));
  if (separatesByComma) return ",";
  // Single tabs keep empty cells; tabs mixed with spaces are only padding.
  return /^[^ \t]+(\t[^ \t]*)+$/.test(line) && line.split("\t").filter((cell) => cell === "").length < 3 ? "\t" : null;
}

function split(line: string, delimiter: string | null): string[] {
  let fields: string[];
  try {
    fields = delimiter
      ? parse(line, { delimiter, trim: delimiter !== "\t", relax_quotes: true })[0]
      : line.trim().split(/\s+/);
  } catch {
    fields = [line];
  }
  const cleaned = (fields ?? []).map((field) => field.trim().replace(/^["'](.*)["']$/, "$1"));
  return cleaned.slice(0, cleaned.findLastIndex((field) => field !== "") + 1);
}

/** The ways to read a line, the likeliest first. Text in a cell can hide the true separator. */
export function splittings(line: string): string[][] {
  const delimiters = new Set([delimiterOf(line), ...["\t", ",", ";"].filter((delimiter) => line.includes(delimiter))]);
  return [...delimiters].map((delimiter) => split(line, delimiter));
}
