import type { Measured } from "../../../schemas/source/common.ts";
import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Cell, Sheet } from "../../../schemas/source/sheets.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import { formatSigned } from "../../files/numbers.ts";
import { ln } from "../../science/math.ts";
import { range, sum } from "../../science/statistics/sums.ts";
import { knownGamma } from "../known.ts";
import { printedGamma, printedPeak, SMALLEST_ON_GRID } from "../printed.ts";
import { BLANK, column, measuredCell, numberCell, printedCell, sigmaCell } from "./cells.ts";

const entropyOf = (n: number, gamma: Measured | null): Measured | null =>
  gamma && { value: ln(n) - gamma.value, error: gamma.error };

function tableOne({ sizes, fits }: Summary, { paper }: Reference): Sheet {
  const { n, gamma, gammaTrapezoid } = sizes.findLast((size) => size.gamma) ?? sizes[sizes.length - 1];
  const permutations = ln(n) - sum(range(1, n).map(ln)) / n;
  return {
    id: "table-1",
    title: "Table I",
    caption:
      "The entropy of each queen as the constraints are added. The cost is $\\ln N - s$, shown for the largest board of this run and in the limit.",
    columns: [
      column("model", "Model"),
      column("constraints", "Constraints"),
      column("count", "$\\Omega$"),
      column("entropy", "$s$"),
      column("cost", "ours", `Cost at $N = ${n}$`),
      column("cost, paper's rule", "paper's rule", `Cost at $N = ${n}$`),
      column("limit", "ours", "Cost as $N \\to \\infty$"),
      column("printed limit", "printed", "Cost as $N \\to \\infty$"),
      column("Δ/σ", "$\\Delta/\\sigma$", "Cost as $N \\to \\infty$"),
    ],
    rows: [
      [
        { text: "Free" },
        { text: "rows" },
        { text: "$N^N$" },
        { text: "$\\ln N$" },
        numberCell(0),
        BLANK,
        numberCell(0),
        numberCell(0),
        BLANK,
      ],
      [
        { text: "Permutation" },
        { text: "and columns" },
        { text: "$N!$" },
        { text: "$\\ln N - 1$" },
        numberCell(permutations, 5),
        BLANK,
        numberCell(1),
        numberCell(1),
        BLANK,
      ],
      [
        ...["Queens", "and diagonals", "$Q(N)$", "$\\ln N - \\gamma$"].map((text) => ({ text })),
        measuredCell(gamma),
        measuredCell(gammaTrapezoid),
        measuredCell(fits.asymptotic?.gamma),
        printedCell(paper.gamma.value, paper.gamma.error, 5),
        sigmaCell(fits.asymptotic?.gamma, paper.gamma),
      ],
    ],
  };
}

function tableTwo({ sizes, theory }: Summary, { paper }: Reference): Sheet {
  const [place, height, quartic] = ["Position $T^*$", "Height $C_v^{\\max}/N$", "By the paper's quartic"];
  const rows = sizes.map(({ n, peak, peakQuartic }) => {
    const printed = paper.peaks.find((row) => row.n === n);
    return [
      numberCell(n),
      measuredCell(peak?.temperature),
      numberCell(printed?.temperature, n < SMALLEST_ON_GRID ? 3 : 4),
      measuredCell(peak?.specificHeat),
      printedCell(printed?.specificHeat, printed?.error, 4),
      sigmaCell(peak?.specificHeat, printedPeak(paper, n)),
      measuredCell(peakQuartic?.temperature),
      measuredCell(peakQuartic?.specificHeat),
      sigmaCell(peakQuartic?.specificHeat, printedPeak(paper, n)),
    ];
  });
  return {
    id: "table-2",
    title: "Table II",
    caption:
      "The peak of the specific heat, from one smooth fit to each board's energies and variances. The quartic is the authors' method up to $N = 128$, applied to the same data from $T = 0.2$ to 0.3; on larger boards they print their highest point. The last row is the theory of the infinite board. The paper gives no error for the position.",
    columns: [
      column("N", "$N$"),
      column("T*", "ours", place),
      column("T* printed", "printed", place),
      column("Cv/N", "ours", height),
      column("Cv/N printed", "printed", height),
      column("Δ/σ", "$\\Delta/\\sigma$", height),
      column("T* quartic", "$T^*$", quartic),
      column("Cv/N quartic", "height", quartic),
      column("Δ/σ quartic", "$\\Delta/\\sigma$", quartic),
    ],
    rows: [
      ...rows,
      [
        { text: "$\\infty$" },
        numberCell(theory.peak.temperature, 5),
        BLANK,
        numberCell(theory.peak.specificHeat, 5),
        ...new Array<Cell>(5).fill(BLANK),
      ],
    ],
  };
}

function tableThree({ sizes }: Summary, { entropies }: Comparison, { paper, known }: Reference): Sheet {
  const [entropy, constant, apart] = [
    "Entropy $s_0$",
    "$\\gamma_N = \\ln N - s_0$",
    "$\\Delta/\\sigma$ in $\\gamma_N$",
  ];
  const rows = sizes.map(({ n, gamma, gammaTrapezoid }) => {
    const printed = paper.entropies.find((row) => row.n === n);
    const exact = entropies.find((row) => row.n === n)?.logExact;
    const percent =
      gamma && 100 * (exact ? (n * (ln(n) - gamma.value)) / exact - 1 : gamma.value / knownGamma(known) - 1);
    return [
      numberCell(n),
      measuredCell(entropyOf(n, gamma)),
      printedCell(printed?.entropy, printed?.error, 3),
      numberCell(exact && exact / n, 5),
      measuredCell(gamma),
      measuredCell(gammaTrapezoid),
      printedCell(printed?.gamma, printed?.error, 3),
      sigmaCell(gamma, printedGamma(paper, n)),
      sigmaCell(gammaTrapezoid, printedGamma(paper, n)),
      percent === null ? BLANK : { text: `${formatSigned(percent, Math.abs(percent) < 0.1 ? 3 : 2)}%`, value: percent },
      { text: printed?.deviation ?? "" },
    ];
  });
  return {
    id: "table-3",
    title: "Table III",
    caption:
      "Ground-state entropy by thermodynamic integration. Ours is $\\int \\langle E \\rangle \\, d\\beta$; the paper's rule is the trapezoid on $C_v/T$, applied to the same data. " +
      "Where only $s_0$ is printed, $\\Delta/\\sigma$ takes $\\gamma_N$ from it. The deviation is from the exact $s_0$ where $Q(N)$ is known, and otherwise from the known $\\gamma$; the paper prints it without a sign.",
    columns: [
      column("N", "$N$"),
      column("s0", "ours", entropy),
      column("s0 printed", "printed", entropy),
      column("s0 exact", "exact", entropy),
      column("γ_N", "ours", constant),
      column("paper's rule", "paper's rule", constant),
      column("γ printed", "printed", constant),
      column("Δ/σ", "ours", apart),
      column("Δ/σ rule", "rule", apart),
      column("deviation", "ours", "Deviation"),
      column("deviation printed", "printed", "Deviation"),
    ],
    rows,
  };
}

export function paperSheets(summary: Summary, comparison: Comparison, reference: Reference): Sheet[] {
  return [tableOne(summary, reference), tableTwo(summary, reference), tableThree(summary, comparison, reference)];
}
