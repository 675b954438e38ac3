// From the rows of any number of files to one table for each board.
import type { Point, Table } from "../../../schemas/source/table.ts";
import { InputError } from "../../errors.ts";
import { square } from "../../science/math.ts";
import { MOST_TEMPERATURES } from "../../science/sampling/grid.ts";
import { chiSquare, normalFromStudent, threshold } from "../../science/statistics/scores.ts";
import { sum } from "../../science/statistics/sums.ts";
import { formatSome } from "../numbers.ts";
import { judgeOutside } from "./judge.ts";
import { BINS, isCopy, mergeRows, withSpares } from "./merge.ts";
import { type BoardRow, byFormat, pointsOf } from "./points.ts";

/** For a whole set of honest tables, however many. */
const FALSE_ALARM_RATE = 1e-3;
const MOST_POINTS = 2 * MOST_TEMPERATURES;

interface Entry {
  row: BoardRow;
  point: Point;
}

interface Score {
  row: BoardRow;
  isEnergy: boolean;
  sigmas: number;
}

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/** From cold to hot, and then by their numbers, so that no bit depends on the order of files or lines. */
function inOrder(a: BoardRow, b: BoardRow): number {
  const columns = [
    "temperature",
    "energyError",
    "energy",
    "specificHeat",
    "specificHeatError",
    "acceptance",
    "tau",
  ] as const;
  const column = columns.find((name) => a[name] !== b[name]);
  return column ? (a[column] ?? -1) - (b[column] ?? -1) : 0;
}

/** The file that departs most from the other rows, if it does by more than chance allows: at one row, or a little at all. */
function outlier(scores: Score[]): Score | undefined {
  const byFile = [...groupBy(scores, ({ row }) => row.source).values()];
  if (scores.length === 0) return undefined;
  const [atOne, atAll] = [threshold(scores.length, FALSE_ALARM_RATE / 2), threshold(byFile.length, FALSE_ALARM_RATE)];
  const normal = ({ sigmas }: Score): number => Math.abs(normalFromStudent(sigmas, BINS - 1));
  const suspects = byFile.flatMap((own) => {
    const worst = own.reduce((a, b) => (Math.abs(b.sigmas) >= Math.abs(a.sigmas) ? b : a));
    // The energy and the specific heat of one chain are correlated, and so are two rows at one temperature.
    const energies = new Map(own.flatMap((score) => (score.isEnergy ? [[score.row.temperature, normal(score)]] : [])));
    const isOff = normal(worst) > atOne || (energies.size > 0 && chiSquare([...energies.values()]).excess > atAll);
    return isOff ? { worst, size: sum(own.map(({ sigmas }) => square(sigmas))) } : [];
  });
  return suspects.sort((a, b) => b.size - a.size)[0]?.worst;
}

function merged(rows: BoardRow[]): { table: Table; scores: Score[]; copies: BoardRow[] } {
  // The finest format comes first, so that it stays where a coarser one copies it.
  const entries = byFormat(rows).flatMap((alike) =>
    pointsOf(alike).map((point, i): Entry => ({ row: alike[i], point })),
  );
  const [scores, copies]: [Score[], BoardRow[]] = [[], []];
  const points = [...groupBy(entries, ({ point }) => point.temperature.toPrecision(8)).values()].map((all) => {
    const kept: Entry[] = [];
    for (const entry of all)
      if (kept.some(({ point }) => isCopy(entry.point, point))) copies.push(entry.row);
      else kept.push(entry);
    const pooled = mergeRows(kept.map(({ point }) => point));
    for (const [quantity, own] of pooled.scores.entries())
      for (const [i, sigmas] of own.entries())
        if (sigmas !== null) scores.push({ row: kept[i].row, isEnergy: quantity === 0, sigmas });
    return pooled.point;
  });
  if (points.length > MOST_POINTS)
    throw new InputError(
      `${rows[0].source}: N = ${rows[0].board.size} has more than ${MOST_POINTS} temperatures; give fewer`,
    );
  points.sort((a, b) => a.temperature - b.temperature);
  return { table: { schemaVersion: 1, n: rows[0].board.size, points: withSpares(points) }, scores, copies };
}

function tableOf(rows: BoardRow[], warn: (line: string) => void): Table {
  const { table, scores, copies } = merged(rows.toSorted(inOrder));
  const files = groupBy(rows, ({ source }) => source);
  const refuse = (culprit: string, place: string, reason: string): never => {
    const others = [...files.keys()].filter((source) => source !== culprit);
    throw new InputError(
      `${culprit}${place} contradicts ${others.length > 0 ? formatSome(others, 2) : "another row"}, and each is for N = ${table.n}: ${reason}; leave out the one that is wrong`,
    );
  };
  const worst = outlier(scores);
  if (worst) {
    const { row, sigmas } = worst;
    const reason = `they differ at the temperatures that they share, by ${Math.abs(sigmas).toFixed(1)}σ at T = ${row.temperature}`;
    refuse(
      row.source,
      files.size > 1 ? "" : `, line ${row.line}`,
      `${reason}, or rounding has joined two temperatures`,
    );
  }
  // Files on separate grids meet only in the test of the physics. A fault is a clash if it lies between sound files.
  const whole = [...files].filter(([, own]) => own.length > 1);
  const fault =
    whole.length > 1 && whole.some(([, own]) => own.length < table.points.length) && judgeOutside(table).fault;
  const faulty = fault ? whole.filter(([, own]) => judgeOutside(merged(own.toSorted(inOrder)).table).fault) : whole;
  if (fault && faulty.length < whole.length) refuse((faulty[0] ?? whole[0])[0], "", fault);
  const repeating = [...new Set(copies.map(({ source }) => source))];
  if (repeating.length > 0)
    warn(
      `${formatSome(repeating, 3)} ${repeating.length > 1 ? "repeat" : "repeats"} rows that are already given, and those count once`,
    );
  return table;
}

/** From the smallest board to the largest. */
export function tablesOf(rows: BoardRow[], warn = (_line: string): void => {}): Table[] {
  return [...groupBy(rows, ({ board }) => board.size).values()]
    .map((own) => tableOf(own, warn))
    .sort((a, b) => a.n - b.n);
}
