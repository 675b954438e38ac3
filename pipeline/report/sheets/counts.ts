// Q(N), exactly and by guided sampling.
import type { Measured, Observed } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Sheet } from "../../../schemas/source/sheets.ts";
import { formatCount } from "../../files/numbers.ts";
import { sentences } from "../../files/prose.ts";
import { SMALLEST_IN_LAW } from "../../science/estimation/direct-fit.ts";
import { distanceCell, measuredCell, numberCell, type Shown, SIGMAS, SIZE, sheetOf, sigmaCell } from "./cells.ts";

export function countsSheet({ summary: { counts, sizes }, comparison }: Shown, { known }: Reference): Sheet {
  const recent = known.counts.recent.map(({ n, source }) => `$Q(${n})$ is from ${source}`);
  const constant = "$\\gamma_N$";
  return sheetOf(
    {
      id: "counts",
      title: "Exact counts",
      caption: sentences(
        counts.some(({ methods }) => methods.length > 1) && "Where several methods are listed, they agree.",
        `Counts marked as published were not computed in this run, and come from ${known.counts.source}; ${recent.join("; ")}.`,
      ),
    },
    comparison.entropies,
    SIZE,
    ["Q(N)", "$Q(N)$", ({ solutions }) => solutions],
    ["source", "Source", ({ n }) => counts.find((count) => count.n === n)?.methods.join(", ") ?? "published"],
    ["γ_N exact", "exact", ({ gammaExact }) => numberCell(gammaExact, 6), constant],
    ["γ_N simulated", "integrated", ({ gamma }) => measuredCell(gamma), constant],
    ["Δ/σ", SIGMAS, ({ gamma, gammaExact }) => sigmaCell(gamma, gammaExact), constant],
    [
      "paper's rule",
      "paper's rule",
      ({ n }) => measuredCell(sizes.find((size) => size.n === n)?.gammaTrapezoid),
      constant,
    ],
  );
}

const measured = (each: Observed | null): Measured | null =>
  each?.error ? { value: each.value, error: each.error } : null;

export function estimatesSheet({
  summary: { estimates = [] },
  comparison: { estimates: compared = [] },
}: Shown): Sheet {
  const rows = estimates.map((estimate, i) => {
    const ours = measured(estimate.logSolutions);
    return {
      ...estimate,
      ...compared[i],
      ours,
      decimals: Math.min(5, /\.(\d+)/.exec(measuredCell(ours).text)?.[1].length ?? 5),
    };
  });
  const [logarithm, apart] = ["$\\ln Q$", `${SIGMAS} from`];
  const flagged = estimates.some(({ flag }) => flag) ? " † marks an estimate whose error is unreliable." : "";
  return sheetOf(
    {
      id: "estimates",
      title: "Counts by guided sampling",
      caption: `The finite-size law takes $\\gamma$ and $c$ from our theory, and $d$ from our conversion of Mejia's result. It is tested from $N = ${SMALLEST_IN_LAW}$, allowing for a next term of $1/N^2$.${compared.some(({ fromIntegration }) => typeof fromIntegration === "number") ? " The last column compares the two Monte Carlo routes." : ""}${flagged}`,
    },
    rows,
    SIZE,
    ["Q(N)", "$Q(N)$", ({ ours, flag, solutions }) => (ours ? `${formatCount(ours)}${flag ? " †" : ""}` : solutions)],
    ["γ_N", "$\\gamma_N$", ({ gamma }) => measuredCell(measured(gamma))],
    ["ln Q", "ours", ({ ours }) => measuredCell(ours), logarithm],
    ["ln Q exact", "exact", ({ logExact, decimals }) => numberCell(logExact, decimals), logarithm],
    ["ln Q law", "finite-size law", ({ logLaw, decimals }) => numberCell(logLaw, decimals), logarithm],
    ["Δ/σ exact", "exact", ({ fromExact }) => distanceCell(fromExact), apart],
    ["Δ/σ law", "finite-size law", ({ fromLaw }) => distanceCell(fromLaw), apart],
    ["Δ/σ integration", "integral", ({ fromIntegration }) => distanceCell(fromIntegration), apart],
  );
}
