// From a header's names to the meaning of each place in the rows under it.
import { quoted } from "../text.ts";
import {
  AUTHORS_ORDER,
  type Column,
  doubtfulErrors,
  ERROR_COLUMNS,
  type Layout,
  layoutOf,
  nameOf,
  otherMeaning,
  REQUIRED_COLUMNS,
} from "./columns.ts";
import { isNumber, partsOf, type Reading } from "./fields.ts";

export interface Header {
  line: number;
  names: string[];
  delimited: boolean;
}

/** How to read the rows. A `fault` says why they cannot be read, and a `warning` what was assumed. */
export interface Meaning {
  layout: Layout;
  fault?: string;
  warning?: string;
}

/** Drops a label such as "Columns:" from before the names. */
export function namesIn({ cells }: Reading): string[] {
  const label = cells.findIndex((cell) => /:$/.test(cell));
  if (label >= 0 && !layoutOf(cells.slice(0, label + 1)).some(Boolean)) return cells.slice(label + 1);
  return cells.map((cell, at) => (at === 0 && !layoutOf([cell])[0] ? cell.replace(/^[a-z ]+: +/i, "") : cell));
}

function lacking(layout: Layout): Column[] {
  return REQUIRED_COLUMNS.filter(
    (column) => !layout.includes(column) && !(column === "temperature" && layout.includes("beta")),
  );
}

/** Whether it names the temperature and both quantities. Their errors may share their cells. */
export function namesTheValues(names: string[]): boolean {
  return !names.some(isNumber) && lacking(layoutOf(names)).every((column) => column.endsWith("Error"));
}

/** 0, 1, 2, … from pandas, V1, V2, … from R, or a spreadsheet's A, B, …. */
export function isDefaultHeader(names: string[]): boolean {
  const given = names[0] === "" ? names.slice(1) : names;
  if (given.length >= 5 && "ABCDEFGHIJ".startsWith(given.join(""))) return true;
  const [, prefix, first] = /^([a-z_]*)([01])$/i.exec(given[0] ?? "") ?? [];
  return (
    given.length >= 5 &&
    (prefix !== "" || first === "0") &&
    given.every((name, at) => name === `${prefix}${Number(first) + at}`)
  );
}

/** A cell with its own error is two places. The second has no name, and follows the first. */
function withSharedErrors(names: string[], cells: string[]): { names: string[]; layout: Layout } {
  const layout: Layout = isDefaultHeader(names) ? names.map(() => undefined) : layoutOf(names);
  const isShared = (at: number): boolean => cells.length <= names.length && partsOf(cells[at] ?? "").length > 1;
  return {
    names: names.flatMap((name, at) => (isShared(at) ? [name, name] : [name])),
    layout: layout.flatMap((column, at) => (isShared(at) ? [column, column && ERROR_COLUMNS[column]] : [column])),
  };
}

/** The authors' order, if no name speaks against it. */
function byPosition(names: string[], layout: Layout, width: number): Meaning {
  const order = AUTHORS_ORDER.map((column) => (column === "temperature" && layout[0] === "beta" ? "beta" : column));
  const unknown = names.flatMap((name, at) =>
    layout[at] || /^(\.+|…|etc\.?)$/.test(name) ? [] : [{ name, column: order[at] }],
  );
  const needed = `the header has no column ${lacking(layout).map(nameOf).join(" or ")}`;
  const remedy = "give the table that column under that name";
  const odd = unknown.flatMap(({ name, column }) => {
    const meaning = !isDefaultHeader(names) && REQUIRED_COLUMNS.includes(column) && otherMeaning(name, column);
    return meaning ? [`${quoted(name)} is ${meaning}`] : [];
  });
  if (odd.length > 0) return { layout, fault: `${needed}, and ${odd.join(", and ")}; ${remedy}` };
  if (width !== order.length || layout.some((column, at) => column && column !== order[at])) {
    const listed = unknown.slice(0, 5).map(({ name }) => quoted(name));
    return {
      layout,
      fault: `${needed}${listed.length > 0 ? `, and ${listed.join(", ")} means none that is read` : ""}; ${remedy}`,
    };
  }
  const taken = order.flatMap((column, at) =>
    layout[at]
      ? []
      : [
          `${unknown.some(({ name }) => name === names[at]) ? quoted(names[at]) : `column ${at + 1}`} as ${nameOf(column)}`,
        ],
  );
  return { layout: order, warning: `columns were taken by position: ${taken.join(", ")}` };
}

/** The meaning of each field of these rows, after shared cells are split. */
export function meaningOf(header: Header, rows: Reading[]): Meaning {
  const widest = rows.reduce((a, b) => (b.cells.length > a.cells.length ? b : a));
  // R leaves the index out of its header, and pandas gives it no name.
  const countsUp = rows.every(({ cells }) => /^\d+$/.test(cells[0]));
  const index = countsUp && (header.names[0] === "" || widest.cells.length === header.names.length + 1) ? 1 : 0;
  const cells = widest.cells.slice(index);
  const { names, layout } = withSharedErrors(header.names.slice(index && header.names[0] === "" ? 1 : 0), cells);
  const width = cells.flatMap(partsOf).length;
  const leavesOutTheLast =
    width === AUTHORS_ORDER.length &&
    names.length < width &&
    layout.every((column, at) => !column || column === AUTHORS_ORDER[at]);
  const mayShift = !header.delimited && layout.some((column, at) => column && layout.slice(0, at).includes(undefined));
  // A word such as % past the last column is about the one before it.
  const qualified = names.slice(width).some((name) => otherMeaning(name, "tau"));
  const meaning: Meaning =
    lacking(layout).length > 0 || leavesOutTheLast
      ? byPosition(names, layout, width)
      : names.length > width && (mayShift || qualified)
        ? {
            layout,
            fault: `the header has ${names.length} names and the rows have ${width} columns; write each name as one word`,
          }
        : { layout, warning: doubtfulErrors(header.names) };
  return { ...meaning, layout: [...new Array(index).fill(undefined), ...meaning.layout] };
}
