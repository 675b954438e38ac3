import type { Reference } from "../../../schemas/source/reference.ts";
import { formatList } from "../../files/numbers.ts";
import { type Evidence, exactly, type Question } from "./question.ts";

export function networkQuestions({ summary, tensors, byMethod }: Evidence, { paper }: Reference): Question[] {
  const { nonzeroElements, solutions } = paper.text;
  const bonds = (byMethod.find(({ method }) => method === "mps")?.counts ?? [])
    .filter(({ n }) => n >= 3)
    .map(({ bondDimensions = [] }) => Math.max(...bondDimensions));
  const largest = tensors.nilpotency[tensors.nilpotency.length - 1].n;
  const vanishes = tensors.nilpotency.every(({ survivors }) => survivors.at(-1) === 0);
  const elements = [tensors.b.length, tensors.c.length];

  return [
    ...solutions.map(({ n, solutions: printed }) => {
      const counted = summary.counts.find((count) => count.n === n);
      return {
        id: `count-${n}`,
        source: "Sec. V, Eq. (17)",
        statement: `The number of solutions $Q(${n})$.`,
        printed,
        rule: "The two are equal.",
        needs: `an exact count for $N = ${n}$`,
        remark: counted?.methods.some((method) => method !== "network")
          ? "Each method contracts the paper's tensor network: site by site, as a matrix product state, by whole rows, or by the colours of the squares."
          : undefined,
        finding:
          counted && exactly(counted.solutions === printed, `${counted.solutions}, by ${formatList(counted.methods)}`),
      };
    }),
    {
      id: "nonzero-elements",
      source: "Abstract, Eqs. (16) and (18)",
      statement: "The number of nonzero elements in each of the site tensors $B$ and $C$.",
      printed: String(nonzeroElements),
      rule: "The tensors derived from $A$ have as many.",
      needs: "the tensors",
      finding: exactly(
        elements.every((count) => count === nonzeroElements),
        `${elements[0]} in $B$, and ${elements[1]} in $C$`,
      ),
    },
    {
      id: "nilpotent",
      source: "Sec. VI, Eq. (19)",
      statement: "The row transfer matrix is nilpotent.",
      printed: "$\\mathcal{T}^{N+1} = 0$",
      rule: "That power annihilates every basis state of every board tried.",
      needs: "the tensors",
      finding: exactly(vanishes, `${vanishes ? "zero" : "not always zero"} for $N \\le ${largest}$`),
    },
    {
      id: "bond-growth",
      source: "Sec. VI",
      statement: "The bond dimension of the boundary state grows exponentially with $N$.",
      printed: "exponential",
      rule: "From $N = 3$, the largest bond grows by half or more with each size.",
      needs: "the method mps up to $N = 6$",
      finding:
        bonds.length < 4
          ? null
          : exactly(
              bonds.slice(1).every((bond, i) => bond >= 1.5 * bonds[i]),
              `the largest bonds are ${bonds.join(", ")}`,
            ),
    },
  ];
}
