// On a phone, a wide table is cut into narrow ones. Each repeats the columns that name a row, and no group is split.
import { columnGroups, plainText } from "../../pipeline/files/prose.ts";
import type { Sheet } from "../../schemas/source/sheets.ts";

/** The letters that fit across a phone, with two for each gap. */
const WIDEST = 46;

export function narrowParts({ columns, rows }: Pick<Sheet, "columns" | "rows">): Pick<Sheet, "columns" | "rows">[] {
  const naming = new Set(rows.map(([first]) => first.text)).size < rows.length ? [0, 1] : [0];
  // Text wraps, so its longest word counts.
  const words = (at: number): string[] =>
    [columns[at].label, ...rows.map((row) => row[at].text)].flatMap((text) => plainText(text).split(" "));
  const widthOf = (members: number[]): number =>
    members.reduce((total, at) => total + 2 + Math.max(...words(at).map(({ length }) => length)), 0);
  const parts = [[...naming]];
  for (const { first, span } of columnGroups(columns).filter(({ first }) => !naming.includes(first))) {
    const [members, last] = [Array.from({ length: span }, (_, i) => first + i), parts[parts.length - 1]];
    if (last.length === naming.length || widthOf([...last, ...members]) <= WIDEST) last.push(...members);
    else parts.push([...naming, ...members]);
  }
  return parts
    .map((members) => ({
      columns: members.map((at) => columns[at]),
      rows: rows
        .map((row) => members.map((at) => row[at]))
        .filter((row) => row.slice(naming.length).some(({ text }) => text)),
    }))
    .filter((part) => part.rows.length > 0);
}
