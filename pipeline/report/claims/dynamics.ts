import type { Reference } from "../../../schemas/source/reference.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { formatScientific } from "../../files/numbers.ts";
import { hypot } from "../../science/math.ts";
import { kawasakiTables } from "../kawasaki.ts";
import { type Evidence, type Finding, inRange, isBetween, type Question, type Reading, sizesFrom } from "./question.ts";

/** An outside table prints these with no error, to six decimals at most. */
const PRINTED_RESOLUTION = 1e-6;
/** The paper gives its ranges of τ as approximate, so each end may be off by this factor. */
const TAU_SLACK = 1.5;

type Quantity = "acceptance" | "tau";

const within = (table: Table, coldest: number, hottest: number) =>
  table.points.filter(({ temperature }) => isBetween(temperature, coldest, hottest));

/** A flagged chain has not seen its own τ, so it is no evidence. */
function series(table: Table, quantity: Quantity, coldest: number, hottest = coldest): Reading[] {
  return within(table, coldest, hottest).flatMap(({ temperature, flag, [quantity]: observed }) =>
    observed && !flag
      ? [{ n: table.n, temperature, value: observed.value, error: observed.error ?? PRINTED_RESOLUTION }]
      : [],
  );
}

function ratio(upper: Reading, lower: Reading): Reading {
  const value = upper.value / lower.value;
  return { ...upper, value, error: hypot(upper.error, value * lower.error) / lower.value };
}

const largest = (readings: Reading[]): Reading[] => readings.toSorted((a, b) => b.value - a.value).slice(0, 1);

function acceptanceQuestions(tables: Table[], sizes: number[], { paper: { text }, authors }: Reference): Question[] {
  const at = (temperature: number): Reading[] => tables.flatMap((table) => series(table, "acceptance", temperature));
  const steps = tables.flatMap((table) => {
    const rates = series(table, "acceptance", 0, Infinity).filter(({ value }) => value > 0);
    return rates.slice(1).map((rate, i) => ratio(rate, rates[i]));
  });
  const rising = inRange(steps, [0.99, Infinity], String);
  const rises = steps.filter(({ value }) => value >= 1).length;
  const [fewest, most] = text.acceptanceAtOne;
  const [low, high] = authors.computed.acceptanceWhenFrozen;
  const source = "Sec. IV A, Fig. 2(a)";
  return [
    {
      id: "acceptance-at-one",
      source,
      statement: "The acceptance at $T = 1$.",
      printed: text.acceptanceAtOne.join(" to "),
      rule: "Every size rounds into that range.",
      needs: "the paper's chain at $T = 1$",
      covers: sizes,
      finding: inRange(at(1), [fewest - 0.005, most + 0.005], (value) => value.toFixed(3)),
    },
    {
      id: "acceptance-monotonic",
      source,
      statement: "The acceptance rises with temperature.",
      printed: "monotonic",
      rule: "No step falls by more than 1%.",
      needs: "the paper's chain at two temperatures",
      covers: sizes,
      finding: rising && { ...rising, ours: `${rises} of ${steps.length} steps rise` },
    },
    {
      id: "acceptance-frozen",
      source,
      statement: "By about $T = 0.1$ almost no move is accepted.",
      printed: `under ${formatScientific(text.frozenAcceptance)}`,
      rule: "Every size is under it at $T = 0.1$.",
      needs: "the paper's chain at $T = 0.1$",
      explanation: {
        cause: "reading",
        text: `The authors' own tables give ${formatScientific(low)} to ${formatScientific(high)} there. The paper gives this temperature only roughly.`,
        earned: ({ value }) => isBetween(value, low / 1.5, 1.5 * high),
      },
      covers: sizes,
      finding: inRange(at(0.1), [-Infinity, text.frozenAcceptance], formatScientific),
    },
  ];
}

function tauQuestions(tables: Table[], sizes: number[], { paper: { text }, authors }: Reference): Question[] {
  const { sweepsPerSample, mostLags } = authors.recorded;
  const [floor, ceiling] = [sweepsPerSample / 2, sweepsPerSample * mostLags];
  const across = (coldest: number, hottest?: number): Reading[] =>
    tables.flatMap((table) => series(table, "tau", coldest, hottest));
  const roughly = ([from, to]: number[]): number[] => [from / TAU_SLACK, to * TAU_SLACK];
  const withSamples = (tau: number): string =>
    `${formatScientific(tau)}, leaving ${formatScientific(text.sweeps / tau)}`;
  const [from, to] = text.tauPeakTemperatures;

  const headline = tables.filter(({ n }) => n === sizes.at(-1));
  const cold = headline.flatMap((table) => series(table, "tau", 0, to));
  const longest = inRange(largest(cold), [text.longestTau / 2, 2 * text.longestTau], withSamples);
  const sawAll =
    headline.every((table) => within(table, 0, to).length === cold.length) &&
    cold.some(({ temperature = 1 }) => temperature <= from);
  // The longest that was seen bounds the longest of all only from below.
  const bounded: Finding | null = longest && {
    ours: `at least ${longest.ours}`,
    tests: longest.tests.map((test) => ({ ...test, range: [0, 2 * text.longestTau] })),
    lacks: `a sound chain at every temperature from ${to} down to ${from}`,
  };
  const falls = tables.flatMap((table) => {
    const [[last], [top]] = [series(table, "tau", text.coldCutoff), largest(series(table, "tau", from, to))];
    return last && top ? [ratio(last, top)] : [];
  });
  const source = "Sec. IV A, Fig. 2(b)";
  const range = `lies in that range, widened by a factor of ${TAU_SLACK} at each end.`;
  return [
    {
      id: "tau-longest",
      reads: "# samples",
      source,
      statement: `The longest $\\tau$ for $N = ${sizes.at(-1)}$, in sweeps, and the independent samples that it leaves the paper's run.`,
      printed: withSamples(text.longestTau),
      rule: "Our longest lies within a factor of 2.",
      needs: `the paper's chain for $N = ${sizes.at(-1)}$ at $T \\le ${to}$`,
      explanation: {
        cause: "tau-window",
        text: `The authors' estimator sums ${mostLags} lags of ${sweepsPerSample} sweeps, so it cannot pass about ${formatScientific(ceiling)}; the longest in their tables is ${formatScientific(authors.computed.tau[1])}. Their coldest points on large boards therefore have fewer independent samples than the paper says.`,
        earned: ({ value }) => isBetween(value, ceiling, text.sweeps),
      },
      finding: sawAll ? longest : bounded,
    },
    {
      id: "tau-peaks",
      reads: "the coldest $\\tau$ is # times the largest in that range",
      source,
      statement: "On cooling, $\\tau$ passes through a sharp peak.",
      printed: `at $T = ${from}$ to ${to}`,
      rule: `For each size, $\\tau$ at $T = ${text.coldCutoff}$ is under half of its largest in that range.`,
      needs: `the paper's chain at $T = ${text.coldCutoff}$ and in that range`,
      explanation: {
        cause: "tau-window",
        text: `Ours levels off. The authors' tables have ${authors.computed.frozenPoints} cold points at which the energy never changed, and there their estimate of $\\tau$ drops to nothing.`,
        earned: ({ value }) => isBetween(value, 0.5, 2),
      },
      covers: sizes,
      finding: inRange(falls, [0, 0.5], (value) => value.toFixed(2)),
    },
    {
      id: "tau-at-peak",
      source,
      statement: "The time $\\tau$ at the peak of the specific heat, in sweeps.",
      printed: `about ${text.tauAtPeak.join(" to ")}`,
      rule: `Every size ${range}`,
      needs: `the paper's chain at $T = ${text.peakTemperature}$`,
      covers: sizes,
      finding: inRange(across(text.peakTemperature), roughly(text.tauAtPeak), (value) => value.toFixed(0)),
    },
    {
      id: "tau-hot",
      source,
      statement: "The time $\\tau$ above $T = 0.4$, in sweeps.",
      printed: `about ${text.tauWhenHot.join(" to ")}`,
      rule: `Every point ${range}`,
      needs: "the paper's chain above $T = 0.4$",
      explanation: {
        cause: "tau-window",
        text: `The authors sample the energy every ${sweepsPerSample} sweeps, so their estimate cannot fall below ${floor}. The chain is faster than they say.`,
        earned: ({ value }) => isBetween(value, 0.1, floor),
      },
      covers: sizes,
      finding: inRange(across(0.401, Infinity), roughly(text.tauWhenHot), (value) => value.toFixed(1)),
    },
  ];
}

export function dynamicsQuestions(evidence: Evidence, reference: Reference): Question[] {
  const sizes = sizesFrom(0, reference.paper.entropies);
  const tables = kawasakiTables(evidence.dynamics, evidence.tables).filter(({ n }) => sizes.includes(n));
  return [acceptanceQuestions, tauQuestions].flatMap((ask) => ask(tables, sizes, reference));
}
