import type { Sheet } from "../../schemas/source/sheets.ts";

/** Maps the text and the $math$ of a string, each in its own way. */
export function mapProse(prose: string, text: (plain: string) => string, math: (tex: string) => string): string {
  return prose
    .split("$")
    .map((part, i) => (i % 2 === 0 ? text(part) : math(part)))
    .join("");
}

/** A paragraph of those sentences that apply. */
export function sentences(...parts: unknown[]): string {
  return parts.filter((part) => typeof part === "string" && part).join(" ");
}

/** Runs of columns under one heading. A column with none is a run of its own. */
export function columnGroups(columns: Sheet["columns"]): { group?: string; first: number; span: number }[] {
  const groups: { group?: string; first: number; span: number }[] = [];
  columns.forEach(({ group }, first) => {
    if (group && group === groups.at(-1)?.group) groups[groups.length - 1].span++;
    else groups.push({ group, first, span: 1 });
  });
  return groups;
}

/** A whole number as an exponent. */
export function raised(power: number | string): string {
  return [...String(power)].map((digit) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(digit)]).join("");
}

/** Our own TeX, as plain text for a terminal or a spreadsheet. */
export function plainText(prose: string): string {
  const names: Record<string, string> = {
    infty: "∞",
    gamma: "γ",
    "frac{1}{2}": "½",
    cdot: "·",
    times: "×",
    sigma: "σ",
    tau: "τ",
    alpha: "α",
    le: "≤",
    ge: "≥",
  };
  return prose
    .replaceAll(/\\(frac\{1\}\{2\}|[a-z]+)/g, (_, name) => names[name] ?? name)
    .replaceAll(/\^\{(-?\d+)\}/g, (_, digits) => raised(digits))
    .replaceAll("$", "");
}
