import { stringify } from "csv-stringify/sync";
import type { Sheet } from "../../../schemas/source/sheets.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { plainText } from "../prose.ts";
import { COLUMN_NAMES } from "./columns.ts";

/** The authors' format has no null. As in their files, 0 stands for an error that is unknown. */
function eightColumns({ temperature, energy, specificHeat, acceptance, tau }: Point, n: number): number[] {
  // The jackknife can make a quantity that is nearly zero slightly negative.
  const [perQueen, heat] = [Math.max(0, energy.value), Math.max(0, specificHeat.value)];
  return [
    temperature,
    perQueen,
    energy.error ?? 0,
    heat,
    specificHeat.error ?? 0,
    acceptance?.value ?? 0,
    perQueen * n,
    tau?.value ?? 0,
  ];
}

export function toDat({ n, points }: Table): string {
  const samplers = [...new Set(points.map(({ sampler }) => sampler))].join(", ");
  const rows = points.map((point) =>
    eightColumns(point, n)
      .map((value) => value.toExponential(9))
      .join("  "),
  );
  return `${[`# L=${n} N=${n}`, `# samplers: ${samplers}; an error or a tau of 0 could not be measured`, `# ${COLUMN_NAMES.join("  ")}`, ...rows].join("\n")}\n`;
}

export function toCsv({ n, points }: Table): string {
  const rows = points.map((point) => [
    ...eightColumns(point, n),
    point.acceptance?.error,
    point.tau?.error,
    point.sweeps,
    point.sampler,
    point.flag,
  ]);
  return stringify([[...COLUMN_NAMES, "err_accept_rate", "err_tau_int", "sweeps", "sampler", "flag"], ...rows]);
}

/** Any list of flat records, with each {value, error} as two columns. */
export function recordsToCsv(records: object[]): string {
  const flatten = (record: object, prefix = ""): [string, unknown][] =>
    Object.entries(record).flatMap(([name, item]): [string, unknown][] => {
      const path = name === "value" ? prefix : prefix ? `${prefix}_${name}` : name;
      if (Array.isArray(item)) return [[path, item.join(" ")]];
      return item !== null && typeof item === "object" ? flatten(item, path) : [[path, item]];
    });
  const rows = records.map((record) => Object.fromEntries(flatten(record)));
  return stringify(rows, { header: true, columns: [...new Set(rows.flatMap(Object.keys))] });
}

/** At full precision, where the page rounds. */
export function sheetToCsv({ columns, rows }: Sheet): string {
  const hasErrors = columns.map((_, at) => rows.some((row) => row[at].error !== undefined));
  const header = columns.flatMap(({ name }, at) => (hasErrors[at] ? [name, `${name} error`] : [name]));
  const body = rows.map((row) =>
    row.flatMap(({ text, value, error }, at) => [value ?? plainText(text), ...(hasErrors[at] ? [error] : [])]),
  );
  // A spreadsheet rounds a long integer. With underscores it is text there, and still a number to Python and Julia.
  columns.forEach(({ name, unit }, at) => {
    if (unit) {
      header.push(`${name} unit`);
      for (const row of body) row.push(unit);
    }
    if (!rows.some((row) => /^\d{12,}$/.test(row[at].text))) return;
    header.push(`${name} as text`);
    for (const [i, row] of rows.entries()) body[i].push(row[at].text.replaceAll(/\B(?=(\d{3})+$)/g, "_"));
  });
  // The mark tells spreadsheets that γ and σ are UTF-8.
  return stringify([header, ...body], { bom: true });
}
