// How one run differs from another, for the baseline and for `refresh`.
import { isDeepStrictEqual } from "node:util";
import type { Difference } from "../../schemas/source/check.ts";
import { exportFiles, storedExports } from "../files/runs/exports.ts";
import { type Files, isRaw } from "../files/runs/layout.ts";
import type { Run } from "../files/runs/run.ts";

/** A sum taken in another order changes the last digits. A real move is far larger. */
const SIGMA_TOLERANCE = 1e-3;
const RELATIVE_TOLERANCE = 1e-4;
const ABSOLUTE_TOLERANCE = 1e-9;

export interface Move {
  path: string;
  before: unknown;
  after: unknown;
  /** In the baseline's standard deviations, where the value has one. */
  sigma: number | null;
}

const isRecord = (item: unknown): item is Record<string, unknown> => typeof item === "object" && item !== null;

function isClose(before: unknown, after: unknown): boolean {
  if (typeof before !== "number" || typeof after !== "number" || (Number.isInteger(before) && Number.isInteger(after)))
    return isDeepStrictEqual(before, after);
  return Math.abs(after - before) <= RELATIVE_TOLERANCE * Math.abs(before) + ABSOLUTE_TOLERANCE;
}

/** Every value of the baseline that is no longer there. A field that a later release adds is no move. */
export function findMoves(before: unknown, after: unknown, path = ""): Move[] {
  if (!isRecord(before) || !isRecord(after))
    return isClose(before, after) ? [] : [{ path, before, after, sigma: null }];
  if (Array.isArray(before) && before.length !== after.length)
    return [{ path: `${path}.length`, before: before.length, after: after.length, sigma: null }];
  return Object.entries(before).flatMap(([key, item]) => {
    const now = after[key];
    // A message may be reworded, but it may not go.
    if (/[rR]eason$/.test(key) && typeof item === "string" && typeof now === "string") return [];
    if (key === "value" && typeof item === "number" && typeof now === "number" && typeof before.error === "number") {
      const sigma = (now - item) / before.error;
      return Math.abs(sigma) > SIGMA_TOLERANCE ? [{ path, before: item, after: now, sigma }] : [];
    }
    const label =
      isRecord(item) &&
      (typeof item.temperature === "number" ? `T=${item.temperature}` : typeof item.n === "number" && `N=${item.n}`);
    return findMoves(item, now, Array.isArray(before) ? `${path}[${label || key}]` : path ? `${path}.${key}` : key);
  });
}

function movesOf(id: string, baseline: Run, run: Run): Move[] {
  const [before, after] = [baseline, run].map(({ artifacts }) => artifacts.get(id));
  if (!before || !after)
    return [
      { path: "the artifact", before: before ? "present" : "absent", after: after ? "present" : "absent", sigma: null },
    ];
  return before.equals(after) ? [] : findMoves(JSON.parse(before.toString()), JSON.parse(after.toString()));
}

/** Each stage whose results moved, in the order of the graph. */
export function movedStages(run: Run, baseline: Run): { id: string; moves: Move[] }[] {
  const ids = [...new Set([...baseline.record.stages, ...run.record.stages].map(({ id }) => id))];
  return ids.flatMap((id) => {
    // The baseline keeps only a hash of the raw bins. Their jackknife shows whether they moved, and how far.
    const moves = !isRaw(id)
      ? movesOf(id, baseline, run)
      : run.stage(id)?.sha256 === baseline.stage(id)?.sha256
        ? []
        : movesOf(id.replace("simulate", "jackknife"), baseline, run);
    return moves.length > 0 ? [{ id, moves }] : [];
  });
}

export const largestOf = (moves: Move[]): Move =>
  moves.reduce((a, b) => (Math.abs(b.sigma ?? 0) > Math.abs(a.sigma ?? 0) ? b : a));

/** The largest of them, in words. */
export function describeMoves(moves: Move[]): string {
  const { path, before, after, sigma } = largestOf(moves);
  const show = (item: unknown): string =>
    typeof item === "number" ? String(Number(item.toPrecision(8))) : (JSON.stringify(item) ?? "nothing").slice(0, 60);
  const size = sigma === null ? "" : `, a move of ${Number(Math.abs(sigma).toPrecision(3))}σ`;
  return `${path} went from ${show(before)} to ${show(after)}${size}`;
}

/** Each file that differs, with the first place where it does. Digits count as text. */
export function changedFiles(before: Files, after: Files): Difference[] {
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((id) => {
    const [old, now] = [before, after].map((files) => files.get(id)?.toString().split("\n"));
    if (!old || !now) return { id, detail: old ? "it is no longer written" : "it is new" };
    const line = [...old, undefined].findIndex((text, i) => text !== now[i]);
    if (line < 0) return [];
    const [was = "", is = ""] = [old[line], now[line]];
    const from = Math.max(0, [...was, ""].findIndex((sign, i) => sign !== is[i]) - 30);
    return { id, detail: `line ${line + 1} went from ${was.slice(from, from + 50)} to ${is.slice(from, from + 50)}` };
  });
}

/** Every stage and export that differs. An archive of a release before 0.6.0 has no exports to compare. */
export function changesBetween(old: Run, run: Run): Difference[] {
  const exported = storedExports(old.folder);
  const moved = movedStages(run, old);
  // Bytes can differ where no value has moved: in a message, a new field or the last digits.
  const rewritten = old.record.stages.filter(
    ({ id, sha256 }) => !isRaw(id) && run.stage(id)?.sha256 !== sha256 && !moved.some((stage) => stage.id === id),
  );
  return [
    ...moved.map(({ id, moves }) => ({ id, detail: describeMoves(moves) })),
    ...rewritten.map(({ id }) => ({ id, detail: "its text changed, and no value moved" })),
    ...(exported.size > 0 ? changedFiles(exported, exportFiles(run)) : []),
  ];
}
