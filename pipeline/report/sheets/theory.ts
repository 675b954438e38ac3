// Our results beside the infinite board, the finite-board law and the proved interval.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Sheet } from "../../../schemas/source/sheets.ts";
import { formatScientific } from "../../files/numbers.ts";
import { SMALLEST_TESTED } from "../../science/theory/finite-board.ts";
import { NEXT_COEFFICIENT } from "../compare/index.ts";
import { bestGamma } from "../known.ts";
import { exactly } from "../truth.ts";
import {
  distanceCell,
  measuredCell,
  numberCell,
  printedCell,
  type Shown,
  SIGMAS,
  SIZE,
  sheetOf,
  sigmaCell,
} from "./cells.ts";

export function energiesSheet({ comparison }: Shown): Sheet {
  return sheetOf(
    {
      id: "energies",
      title: "Simulation against theory",
      caption:
        "The energy of each queen, extrapolated as $E_\\infty + a/N + b/N^2$ from the boards with $N \\ge 32$, beside that of the infinite board. " +
        `The error allows for a further term of $${NEXT_COEFFICIENT}/N^3$, which in a long run outweighs the noise. Below these temperatures the smaller boards freeze, and the form fails.`,
    },
    comparison.energies,
    ["T", "$T$", ({ temperature }) => numberCell(temperature, 4)],
    ["extrapolated", "Extrapolated", ({ extrapolated }) => measuredCell(extrapolated)],
    ["theory", "Theory", ({ theory }) => numberCell(theory, 7)],
    ["Δ/σ", SIGMAS, ({ extrapolated, theory }) => sigmaCell(extrapolated, theory)],
  );
}

export function boardsSheet({ summary: { sizes }, comparison: { boards = [] } }: Shown): Sheet {
  const [scatter, constant, peak] = ["$\\chi^2$ for each point", "$\\gamma_N$", "Peak of $C_v/N$"];
  return sheetOf(
    {
      id: "boards",
      title: "Each board against the finite-board law",
      caption: `This law has no free parameter. $\\chi^2$ makes no allowance for its remainder, which shows below $N = ${SMALLEST_TESTED}$ in a long run. $\\Delta/\\sigma$ counts the remainder as an error.`,
    },
    boards.map((board) => ({ ...board, ours: sizes.find(({ n }) => n === board.n) })),
    SIZE,
    ["χ² of E", "$E$", ({ energyScatter }) => numberCell(energyScatter, 2), scatter],
    ["χ² of Cv", "$C_v$", ({ heatScatter }) => numberCell(heatScatter, 2), scatter],
    ["γ_N", "ours", ({ ours }) => measuredCell(ours?.gamma), constant],
    ["γ_N law", "theory", ({ gamma }) => numberCell(gamma, 6), constant],
    ["Δ/σ γ_N", SIGMAS, ({ fromGamma }) => distanceCell(fromGamma), constant],
    ["peak", "ours", ({ ours }) => measuredCell(ours?.peak?.specificHeat), peak],
    ["peak law", "theory", ({ height }) => numberCell(height, 5), peak],
    ["Δ/σ peak", SIGMAS, ({ fromHeight }) => distanceCell(fromHeight), peak],
  );
}

export function intervalSheet({ summary }: Shown, { known, paper }: Reference): Sheet {
  const [{ bounds, theory, fits }, truth, printed] = [summary, bestGamma(summary, known), paper.powerLaw.gamma];
  const row = (name: string, gamma: Measured | undefined, cell = measuredCell(gamma)) =>
    gamma && bounds ? [{ name, gamma, cell }] : [];
  return sheetOf(
    {
      id: "interval",
      title: "Other values against the proved interval",
      caption:
        "The difference is from the middle of our interval. The published bounds must lie on either side of it. The theory's error is numerical, and the others are statistical.",
    },
    [
      ...row("Nobel, Agrawal and Boyd, lower", exactly(known.gamma.lower), numberCell(known.gamma.lower, 9)),
      ...row("Nobel, Agrawal and Boyd, upper", exactly(known.gamma.upper), numberCell(known.gamma.upper, 9)),
      ...row("The infinite board", theory.gamma),
      ...row("Guided sampling", fits.direct?.gamma),
      ...row("Integration", fits.asymptotic?.gamma),
      ...row("The paper's fit", printed, printedCell(printed.value, printed.error, 3)),
    ],
    ["source", "Source", ({ name }) => name],
    ["γ", "$\\gamma$", ({ cell }) => cell],
    ["difference", "Difference", ({ gamma }) => formatScientific(gamma.value - truth)],
    ["Δ/σ", SIGMAS, ({ gamma }) => (gamma.error > 0 ? sigmaCell(gamma, truth) : null)],
  );
}
