// The checks against the truth that have no statistical error.
import { range } from "../../science/statistics/sums.ts";
import { allDue, since } from "../due.ts";
import type { Board, Facts } from "./facts.ts";
import { type Planned, verdict } from "./plan.ts";

function planCounts({ summary: { counts }, known, profile }: Facts): Planned {
  const wrong = counts.find(({ n, solutions }) => solutions !== known.counts.solutions[n - 1]);
  const detail = wrong
    ? `Q(${wrong.n}) is ${wrong.solutions}, not ${known.counts.solutions[wrong.n - 1]}`
    : `${counts.length} sizes agree`;
  return {
    id: "known-counts",
    name: `exact counts against ${known.counts.source}`,
    due: Object.values(profile?.counts ?? {}).some((largest) => largest > 0) || "this run counted nothing",
    found: counts.length > 0 ? verdict(!wrong, detail) : "the run has no counts",
  };
}

function planEnumerated({ n, due, density }: Board, { run, known, comparison }: Facts): Planned[] {
  const placements = range(1, n).reduce((product, k) => (product * BigInt(n * n - n + k)) / BigInt(k), 1n);
  const [total, free] = [density?.counts.reduce((all, count) => all + BigInt(count), 0n), density?.counts[0]];
  const integrator = comparison.integrators?.find((each) => each.n === n);
  const [miss, error] = [Math.abs(integrator?.miss ?? 0), integrator?.error ?? 0];
  return [
    {
      id: `density:${n}`,
      name: `the density of states against C(N², N) and Q(N), N = ${n}`,
      found:
        density &&
        verdict(
          total === placements && free === known.counts.solutions[n - 1],
          `${total} placements, and ${free} with no conflict`,
        ),
    },
    {
      id: `integrator:${n}`,
      name: `the integrator on the exact curve, N = ${n}`,
      due: allDue(due.gamma, since("0.4.0", run.record)),
      found: integrator
        ? verdict(
            miss <= 1e-6 + 3 * error,
            `off by ${miss.toExponential(1)}, with a stated error of ${error.toExponential(1)}`,
          )
        : "it gave no γ_N, even with no noise",
    },
  ];
}

export function planExact(facts: Facts): Planned[] {
  const small = facts.boards.filter(({ n }) => n <= (facts.profile?.density ?? 0));
  const [fault] = facts.boards.flatMap(({ n, integral }) => (integral?.fault ? `N = ${n}: ${integral.fault}` : []));
  const none = { id: "integrator", name: "the integrator", due: "this run has no density of states", found: null };
  return [
    planCounts(facts),
    {
      id: "consistency",
      name: "each board's points against each other",
      found: verdict(!fault, fault ?? "no table contradicts itself"),
    },
    ...(small.length > 0 ? small.flatMap((board) => planEnumerated(board, facts)) : [none]),
  ];
}
