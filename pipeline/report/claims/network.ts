import type { Claim } from "../../../schemas/source/claims.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { formatList } from "../../files/numbers.ts";
import { type Evidence, judge } from "./verdict.ts";

export function networkClaims({ summary, tensors, byMethod }: Evidence, { paper }: Reference): Claim[] {
  const { nonzeroElements, solutions } = paper.text;
  const bonds = (byMethod.find(({ method }) => method === "mps")?.counts ?? [])
    .filter(({ n }) => n >= 3)
    .map(({ bondDimensions = [] }) => Math.max(...bondDimensions));
  const largest = tensors.nilpotency[tensors.nilpotency.length - 1].n;
  const vanishes = tensors.nilpotency.every(({ survivors }) => survivors.at(-1) === 0);

  return judge("The tensor network", [
    ...solutions.map(({ n, solutions: printed }) => {
      const counted = summary.counts.find((count) => count.n === n);
      return {
        id: `count-${n}`,
        statement: `The number of solutions $Q(${n})$.`,
        printed,
        rule: "The two are equal.",
        needs: `an exact count for $N = ${n}$`,
        finding: counted && {
          ours: `${counted.solutions}, by ${formatList(counted.methods)}`,
          holds: counted.solutions === printed,
        },
      };
    }),
    {
      id: "nonzero-elements",
      statement: "The number of nonzero elements in each of the site tensors $B$ and $C$.",
      printed: String(nonzeroElements),
      rule: "The tensors derived from $A$ have as many.",
      needs: "the tensors",
      finding: {
        ours: `${tensors.b.length} and ${tensors.c.length}`,
        holds: tensors.b.length === nonzeroElements && tensors.c.length === nonzeroElements,
      },
    },
    {
      id: "nilpotent",
      statement: "The row transfer matrix is nilpotent.",
      printed: "$\\mathcal{T}^{N+1} = 0$",
      rule: "That power annihilates every basis state of every board tried.",
      needs: "the tensors",
      finding: { ours: `${vanishes ? "zero" : "not always zero"} for $N \\le ${largest}$`, holds: vanishes },
    },
    {
      id: "bond-growth",
      statement: "The bond dimension of the boundary state grows exponentially with $N$.",
      printed: "exponential",
      rule: "From $N = 3$, the largest bond grows by half or more with each size.",
      needs: "the method mps up to $N = 6$",
      finding:
        bonds.length < 4
          ? null
          : { ours: bonds.join(", "), holds: bonds.slice(1).every((bond, i) => bond >= 1.5 * bonds[i]) },
    },
  ]);
}
