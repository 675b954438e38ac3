// A run's headline numbers as LaTeX macros. Every macro is always defined, so a result that is absent shows as a mark.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Provenance } from "../../../schemas/source/manifest.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import { escapeLatex } from "../latex.ts";
import { formatCount, formatMeasured } from "../numbers.ts";

type Value = Measured | string | number | null | undefined;

const ABSENT = "\\queensAbsent";

const textOf = (value: NonNullable<Value>): string => (typeof value === "object" ? formatMeasured(value) : `${value}`);

/** How a file writes a macro's body, and defines one with no argument or with N. */
interface Style {
  start: string[];
  body(text: string): string;
  define(name: string, body: string): string;
  defineBySize(name: string): string;
  /** What the name of every macro starts with. */
  prefix: string;
  end: string[];
}

const lookUp = (key: string): string => `\\ifcsname ${key}\\endcsname\\csname ${key}\\endcsname\\else${ABSENT}\\fi`;

/** For text and mathematics. Digits look the same in both, and left bare they also serve as an argument. */
const TYPESET: Style = {
  start: [],
  body: (text) => (/^[\d.()]+$/.test(text) ? text : `\\ensuremath{${text}}`),
  define: (name, body) => `\\newcommand{\\queens${name}}{${body}}`,
  defineBySize: (name) => `\\newcommand{\\queens${name}}[1]{${lookUp(`queens${name}:#1`)}}`,
  prefix: "queens",
  end: [],
};

/** As siunitx reads numbers, under a prefix that the manuscript may choose. */
const PLAIN: Style = {
  start: ["\\providecommand{\\queensPrefix}{plain}", `\\def\\queensLookUp#1{${lookUp("#1")}}`],
  body: (text) => text.replace(/\\cdot10\^\{(.+)\}/, "e$1"),
  define: (name, body) => `\\expandafter\\newcommand\\csname \\queensPrefix ${name}\\endcsname{${body}}`,
  defineBySize: (name) =>
    `\\expandafter\\edef\\csname \\queensPrefix ${name}\\endcsname#1{\\noexpand\\queensLookUp{\\queensPrefix ${name}:#1}}`,
  prefix: "\\queensPrefix ",
  // The next run then sets its own.
  end: ["\\let\\queensPrefix\\relax"],
};

const countOf = (logarithm: Measured | null | undefined): Value =>
  logarithm && formatCount(logarithm).replaceAll("$", "");

export function toMacros(summary: Summary | undefined, { profile }: Provenance, isPlain = false): string {
  const style = isPlain ? PLAIN : TYPESET;
  const bodyOf = (value: Value): string => (value === null || value === undefined ? ABSENT : style.body(textOf(value)));
  const bySize = <Row extends { n: number }>(name: string, rows: Row[], pick: (row: Row) => Value): string[] => [
    style.defineBySize(name),
    ...rows.map((row) => `\\expandafter\\def\\csname ${style.prefix}${name}:${row.n}\\endcsname{${bodyOf(pick(row))}}`),
  ];
  const { sizes = [], counts = [], fits, theory, bounds } = summary ?? {};
  // A flagged estimate has no sound error.
  const estimates = (summary?.estimates ?? []).flatMap(({ n, flag, logSolutions: found }) =>
    !flag && found?.error ? [{ n, logSolutions: { value: found.value, error: found.error } }] : [],
  );
  const single: Record<string, Value> = {
    GammaGuided: fits?.direct?.gamma,
    ConstantGuided: fits?.direct?.c,
    NextTermGuided: fits?.direct?.d,
    GammaIntegrated: fits?.asymptotic?.gamma,
    ConstantIntegrated: fits?.asymptotic?.c,
    GammaPowerLaw: fits?.powerLaw?.gamma,
    PowerLawExponent: fits?.powerLaw?.alpha,
    GammaLower: bounds?.lower,
    GammaUpper: bounds?.upper,
    GammaTheory: theory?.gamma.value.toFixed(8),
    ConstantTheory: theory?.constantTerm?.value.toFixed(6),
    PeakHeightTheory: theory?.peak.specificHeat.toFixed(5),
    PeakTemperatureTheory: theory?.peak.temperature.toFixed(5),
    LargestCounted: counts.at(-1)?.n,
    LargestCount: counts.at(-1)?.solutions,
    LargestEstimated: estimates.at(-1)?.n,
    LargestEstimate: countOf(estimates.at(-1)?.logSolutions),
    Seed: profile?.seed,
  };
  return [
    "% Written by queens from summary.json. Brackets give one standard deviation in the last digits.",
    `\\providecommand{${ABSENT}}{\\mbox{\\bfseries[absent]}}`,
    ...style.start,
    style.define("Profile", profile ? escapeLatex(profile.name.replaceAll(/\s+/g, " ")) : ABSENT),
    ...Object.entries(single).map(([name, value]) => style.define(name, bodyOf(value))),
    ...bySize("Gamma", sizes, ({ gamma }) => gamma),
    ...bySize("GammaByRule", sizes, ({ gammaTrapezoid }) => gammaTrapezoid),
    ...bySize("PeakHeight", sizes, ({ peak }) => peak?.specificHeat),
    ...bySize("PeakTemperature", sizes, ({ peak }) => peak?.temperature),
    ...bySize("Count", counts, ({ solutions }) => solutions),
    ...bySize("Estimate", estimates, ({ logSolutions }) => countOf(logSolutions)),
    ...bySize("LogEstimate", estimates, ({ logSolutions }) => logSolutions),
    ...style.end,
    "",
  ].join("\n");
}
