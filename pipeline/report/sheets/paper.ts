// The paper's three tables, ours beside the printed values, and the error budget of the third.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Cell, Sheet } from "../../../schemas/source/sheets.ts";
import type { SizeSummary } from "../../../schemas/source/summary.ts";
import { formatSigned } from "../../files/numbers.ts";
import { ln } from "../../science/math.ts";
import { range, sum } from "../../science/statistics/sums.ts";
import { knownGamma } from "../known.ts";
import { printedGamma, printedPeak, SMALLEST_ON_GRID } from "../printed.ts";
import {
  type Column,
  measuredCell,
  numberCell,
  printedCell,
  type Shown,
  SIGMAS,
  SIZE,
  sheetOf,
  sigmaCell,
} from "./cells.ts";

export function tableOne({ summary: { sizes, fits } }: Shown, { paper }: Reference): Sheet {
  const { n, gamma, gammaTrapezoid } = sizes.findLast((size) => size.gamma) ?? sizes[sizes.length - 1];
  const [here, limit, fitted] = [`Cost at $N = ${n}$`, "Cost as $N \\to \\infty$", fits.asymptotic?.gamma];
  const [none, one, permutations] = [numberCell(0), numberCell(1), numberCell(ln(n) - sum(range(1, n).map(ln)) / n, 5)];
  const queens = [measuredCell(gamma), measuredCell(gammaTrapezoid), measuredCell(fitted)];
  const printed = [printedCell(paper.gamma.value, paper.gamma.error, 5), sigmaCell(fitted, paper.gamma)];
  const headings = [
    ["model", "Model"],
    ["constraints", "Constraints"],
    ["count", "$\\Omega$"],
    ["entropy", "$s$"],
    ["cost", "ours", here],
    ["cost, paper's rule", "paper's rule", here],
    ["limit", "ours", limit],
    ["printed limit", "printed", limit],
    ["Δ/σ", SIGMAS, limit],
  ];
  return sheetOf(
    {
      id: "table-1",
      title: "Table I",
      caption:
        "The entropy of each queen as the constraints are added. The cost is $\\ln N - s$, shown for the largest board of this run and in the limit.",
    },
    [
      ["Free", "rows", "$N^N$", "$\\ln N$", none, "", none, none],
      ["Permutation", "and columns", "$N!$", "$\\ln N - 1$", permutations, "", one, one],
      ["Queens", "and diagonals", "$Q(N)$", "$\\ln N - \\gamma$", ...queens, ...printed],
    ],
    ...headings.map(([name, label, group], at): Column<(Cell | string)[]> => [name, label, (row) => row[at], group]),
  );
}

export function tableTwo({ summary: { sizes, theory } }: Shown, { paper }: Reference): Sheet {
  const [place, height, quartic] = ["Position $T^*$", "Height $C_v^{\\max}/N$", "By the paper's quartic"];
  const rows = [...sizes, { n: Infinity, peak: null, peakQuartic: null }].map((size) => ({
    ...size,
    printed: paper.peaks.find(({ n }) => n === size.n),
  }));
  const ours =
    (part: "temperature" | "specificHeat") =>
    ({ n, peak }: (typeof rows)[number]) =>
      n === Infinity ? numberCell(theory.peak[part], 5) : measuredCell(peak?.[part]);
  return sheetOf(
    {
      id: "table-2",
      title: "Table II",
      caption:
        "The peak of the specific heat, from one smooth fit to each board's energies and variances. The quartic is the authors' method up to $N = 128$, applied to the same data from $T = 0.2$ to 0.3; on larger boards they print their highest point. The last row is the theory of the infinite board. The paper gives no error for the position.",
    },
    rows,
    SIZE,
    ["T*", "ours", ours("temperature"), place],
    [
      "T* printed",
      "printed",
      ({ n, printed }) => numberCell(printed?.temperature, n < SMALLEST_ON_GRID ? 3 : 4),
      place,
    ],
    ["Cv/N", "ours", ours("specificHeat"), height],
    ["Cv/N printed", "printed", ({ printed }) => printedCell(printed?.specificHeat, printed?.error, 4), height],
    ["Δ/σ", SIGMAS, ({ n, peak }) => sigmaCell(peak?.specificHeat, printedPeak(paper, n)), height],
    ["T* quartic", "$T^*$", ({ peakQuartic }) => measuredCell(peakQuartic?.temperature), quartic],
    ["Cv/N quartic", "height", ({ peakQuartic }) => measuredCell(peakQuartic?.specificHeat), quartic],
    ["Δ/σ quartic", SIGMAS, (row) => sigmaCell(row.peakQuartic?.specificHeat, printedPeak(paper, row.n)), quartic],
  );
}

export function tableThree({ summary, comparison }: Shown, { paper, known }: Reference): Sheet {
  const [entropy, constant, apart] = ["Entropy $s_0$", "$\\gamma_N = \\ln N - s_0$", `${SIGMAS} in $\\gamma_N$`];
  const rows = summary.sizes.map((size) => ({
    ...size,
    printed: paper.entropies.find(({ n }) => n === size.n),
    exact: comparison.entropies.find(({ n }) => n === size.n)?.logExact,
  }));
  const deviation = (n: number, gamma: Measured, exact?: number | null): Cell => {
    const value = 100 * (exact ? (n * (ln(n) - gamma.value)) / exact - 1 : gamma.value / knownGamma(known) - 1);
    return { text: `${formatSigned(value, Math.abs(value) < 0.1 ? 3 : 2)}%`, value };
  };
  return sheetOf(
    {
      id: "table-3",
      title: "Table III",
      caption:
        "Ground-state entropy by thermodynamic integration. Ours is $\\int \\langle E \\rangle \\, d\\beta$; the paper's rule is the trapezoid on $C_v/T$, applied to the same data. " +
        "Where only $s_0$ is printed, $\\Delta/\\sigma$ takes $\\gamma_N$ from it. The deviation is from the exact $s_0$ where $Q(N)$ is known, and otherwise from the known $\\gamma$; the paper prints it without a sign.",
    },
    rows,
    SIZE,
    ["s0", "ours", ({ n, gamma }) => measuredCell(gamma && { ...gamma, value: ln(n) - gamma.value }), entropy],
    ["s0 printed", "printed", ({ printed }) => printedCell(printed?.entropy, printed?.error, 3), entropy],
    ["s0 exact", "exact", ({ n, exact }) => numberCell(exact && exact / n, 5), entropy],
    ["γ_N", "ours", ({ gamma }) => measuredCell(gamma), constant],
    ["paper's rule", "paper's rule", ({ gammaTrapezoid }) => measuredCell(gammaTrapezoid), constant],
    ["γ printed", "printed", ({ printed }) => printedCell(printed?.gamma, printed?.error, 3), constant],
    ["Δ/σ", "ours", ({ n, gamma }) => sigmaCell(gamma, printedGamma(paper, n)), apart],
    ["Δ/σ rule", "rule", ({ n, gammaTrapezoid }) => sigmaCell(gammaTrapezoid, printedGamma(paper, n)), apart],
    ["deviation", "ours", ({ n, gamma, exact }) => gamma && deviation(n, gamma, exact), "Deviation", "%"],
    ["deviation printed", "printed", ({ printed }) => printed?.deviation, "Deviation"],
  );
}

export function errorsSheet({ summary }: Shown): Sheet {
  const part = (name: string, field: "statistical" | "quadrature" | "tail"): Column<SizeSummary> => {
    return [
      name,
      name,
      ({ gammaErrors }) => numberCell(gammaErrors && 1e6 * gammaErrors[field], 1),
      "Parts of our error, in $10^{-6}$",
      "1e-6",
    ];
  };
  return sheetOf(
    {
      id: "errors",
      title: "The error budget",
      caption:
        "The three parts add in quadrature. The hot tail is closed by the exact energy at $T = \\infty$, so its error is in the quadrature's.",
    },
    summary.sizes,
    SIZE,
    ["γ_N", "$\\gamma_N$", ({ gamma }) => measuredCell(gamma)],
    part("statistical", "statistical"),
    part("quadrature", "quadrature"),
    part("cold tail", "tail"),
    ["paper's rule", "Paper's rule", ({ gammaTrapezoid }) => measuredCell(gammaTrapezoid)],
    ["flagged", "Flagged chains", ({ flaggedTemperatures }) => numberCell(flaggedTemperatures.length)],
  );
}
