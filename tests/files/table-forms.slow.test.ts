// One honest table, written in every combination of the forms that people save.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";
import { readTable, tested } from "../support/tables.ts";

const { points } = readJson(root, "data/published/artifacts/jackknife-16.json");
/** With few enough digits that every notation holds them all. */
const ROWS = points
  .filter((_, i) => i >= 6 && i % 6 === 0)
  .map(({ temperature, energy, specificHeat }) =>
    [temperature, energy.value, energy.error, specificHeat.value, specificHeat.error].map((value) =>
      Number(value.toFixed(10)),
    ),
  );

const NOTATIONS = {
  plain: (value) => value.toFixed(10),
  exponent: (value) => value.toExponential(),
  fortran: (value) => value.toExponential().replace("e", "D"),
  mathematica: (value) => value.toExponential().replace("e+", "e").replace("e", "*^"),
};
const LAYOUTS = {
  spaces: (cells) => cells.join("  "),
  tabs: (cells) => cells.join("\t"),
  commas: (cells) => cells.join(","),
  quoted: (cells) => `"${cells.join('","')}"`,
  semicolons: (cells) => cells.join(";").replaceAll(".", ","),
  markdown: (cells) => `| ${cells.join(" | ")} |`,
  latex: (cells) => `${cells.join(" & ")} \\\\`,
};
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\uFEFF${text}`),
  utf16: (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  gzip: (text) => gzipSync(text),
};
const oneOf = (choices) => fc.constantFrom(...Object.keys(choices));

const form = fc.record({
  notation: oneOf(NOTATIONS),
  layout: oneOf(LAYOUTS),
  encoding: oneOf(ENCODINGS),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  temperature: fc.constantFrom("T", "beta", "β", "1/T"),
  errors: fc.constantFrom("err_", "Δ", " ± ", "+/-", "()"),
  header: fc.constantFrom("", "# ", "# Columns: ", "pandas", "R"),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  ...Object.fromEntries(
    ["index", "units", "sizeColumn", "emptyCell", "ampersand", "reversed"].map((name) => [name, fc.boolean()]),
  ),
});

function written(given) {
  const { notation, layout, encoding, lineEnd, header, order, index, sizeColumn, emptyCell } = given;
  const spell = NOTATIONS[notation];
  // A default header has no names, so it needs the authors' own eight columns.
  const isDefault = header === "pandas" || header === "R";
  const [temperature, errors] = isDefault ? ["T", "err_"] : [given.temperature, given.errors];
  const pair = (name, value, error) =>
    /^(err_|Δ)/.test(errors)
      ? [
          [name, spell(value)],
          [errors + name, spell(error)],
        ]
      : [
          [
            name,
            errors === "()"
              ? `${value.toFixed(10)}(${Math.round(error * 1e10)})`
              : spell(value) + errors + spell(error),
          ],
        ];
  const table = (given.reversed ? ROWS.toReversed() : ROWS).map(([t, energy, energyError, heat, heatError], row) => {
    const first = [[temperature, temperature === "T" ? spell(t) : (1 / t).toPrecision(15)]];
    const groups = [first, pair("E/N", energy, energyError), pair("Cv/N", heat, heatError)];
    const tau = ["tau_int", emptyCell && row === 2 && layout !== "spaces" ? "" : "7"];
    const columns = isDefault
      ? [...groups.flat(), ["", "0.5"], ["", spell(16 * energy)], tau].map(([, cell], at) => [
          header === "R" ? `V${at + 1}` : String(at),
          cell,
        ])
      : order.flatMap((at) => [...groups, [tau], sizeColumn ? [["N", "16"]] : [["<E^2>", "3"]]][at]);
    return index && layout !== "spaces" && !header.startsWith("#") ? [["", String(row + 1)], ...columns] : columns;
  });
  const line = LAYOUTS[layout];
  const names = table[0].map(([name]) => name);
  const lines = [
    "# N=16",
    (isDefault || !["spaces", "tabs"].includes(layout) ? "" : header) + line(names),
    ...(layout === "markdown" ? [line(names.map(() => "---:"))] : given.units ? [line(names.map(() => "J"))] : []),
    ...table.map((columns) => line(columns.map(([, cell]) => cell))),
    ...(given.ampersand ? ["&"] : []),
  ];
  return ENCODINGS[encoding](`${lines.join(lineEnd)}${lineEnd}`);
}

it("every form gives the same γ", () => {
  const gammaOf = (bytes) => integrate(tested(readTable(bytes, "table", "table"))).gamma;
  const truth = gammaOf(Buffer.from(["# N=16", "T E dE Cv dCv", ...ROWS.map((row) => row.join(" "))].join("\n")));
  expect(Math.abs(truth.value - (Math.log(16) - Math.log(14772512) / 16))).toBeLessThan(3 * truth.error);
  fc.assert(
    fc.property(form, (given) => {
      expect(gammaOf(written(given))).toEqual({
        value: expect.closeTo(truth.value, 9),
        error: expect.closeTo(truth.error, 9),
      });
    }),
    { numRuns: 200 },
  );
});
