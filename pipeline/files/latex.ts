import type { Cell, Sheet } from "../../schemas/source/sheets.ts";
import { columnGroups, mapProse } from "./prose.ts";

const SPECIALS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
};

export function escapeLatex(text: string): string {
  return text.replaceAll(/[\\~^#$%&_{}]/g, (character) => SPECIALS[character] ?? `\\${character}`);
}

const typeset = (prose: string): string => mapProse(prose, escapeLatex, (tex) => `$${tex}$`);
const typesetCell = ({ text, value }: Cell): string => (value === undefined ? typeset(text) : `$${escapeLatex(text)}$`);
const line = (cells: string[]): string => `${cells.join(" & ")} \\\\`;

/** The table alone, for a manuscript to \input. */
export function toTabular({ columns, rows }: Sheet): string {
  const groups = columnGroups(columns);
  const grouped = groups.some(({ group }) => group)
    ? [line(groups.map(({ group = "", span }) => `\\multicolumn{${span}}{c}{${typeset(group)}}`))]
    : [];
  return [
    `\\begin{tabular}{${"r".repeat(columns.length)}}`,
    "\\hline",
    ...grouped,
    line(columns.map(({ label }) => typeset(label))),
    "\\hline",
    ...rows.map((row) => line(row.map(typesetCell))),
    "\\hline",
    "\\end{tabular}",
    "",
  ].join("\n");
}

/** A whole document that needs no package. The table environment can be copied out as it is. */
export function toLatex(sheet: Sheet): string {
  // LaTeX numbers the table itself, so the paper's number goes to the end.
  const caption = /^Table [IVX]+$/.test(sheet.title)
    ? `${sheet.caption} This recomputes the paper's ${sheet.title}.`
    : `${sheet.title}. ${sheet.caption}`;
  return [
    "\\documentclass{article}",
    "\\setlength{\\textwidth}{19cm}\\setlength{\\oddsidemargin}{-1.3cm}",
    "\\begin{document}",
    "\\begin{table}[ht]",
    "\\centering\\small",
    `\\caption{${typeset(caption)}}`,
    `${toTabular(sheet)}\\end{table}`,
    "\\end{document}",
    "",
  ].join("\n");
}
