import type { Authors } from "../../schemas/source/reference.ts";
import { formatList, formatMeasured, formatSigned } from "../files/numbers.ts";

/** What the finite-board law says of the authors' own table. */
export function coldestPoints({ computed: { headline } }: Authors): string {
  const { whole, cold, coldPoints, coldUpTo } = headline.ruleExcess;
  const outliers = headline.outliers.filter(({ temperature }) => temperature <= coldUpTo);
  const [sigmas, places] = [
    outliers.map(({ sigma }) => `$${formatSigned(sigma)}\\sigma$`),
    outliers.map(({ temperature }) => temperature),
  ];
  return [
    `The authors' $\\gamma_{${headline.n}}$ exceeds what their own rule gives on the curve of the finite-board law by ${formatMeasured(whole)}, and ${formatMeasured(cold)} of that comes from their ${coldPoints} points at $T \\le ${coldUpTo}$.`,
    outliers.length > 0 &&
      `There their energies lie ${formatList(sigmas)} from the finite-board law, at $T$ = ${formatList(places)}. Chains out of equilibrium would give that, and so would errors that are too small; their table cannot tell which.`,
  ]
    .filter(Boolean)
    .join(" ");
}
