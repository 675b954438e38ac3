// The DAG, with the stages of one kind drawn as one box.
import { kindOf } from "../../pipeline/files/runs/layout.ts";
import { INK, MUTED, PAPER } from "../lib/palette.ts";
import { provenance, stagesOf } from "../lib/run.ts";
import type { Figure } from "./figure.ts";
import { type Point, Sketch } from "./sketch.ts";

const [COLUMN, ROW, BOX_WIDTH, BOX_HEIGHT] = [104, 54, 94, 26];

const needs = new Map<string, string[]>();
for (const stage of provenance.stages) needs.set(kindOf(stage.id), [...new Set(stage.needs.map(kindOf))]);
const kinds = [...needs.keys()];
const usersOf = (kind: string): string[] => kinds.filter((other) => needs.get(other)?.includes(kind));
const ancestors = (kind: string): string[] => (needs.get(kind) ?? []).flatMap((need) => [need, ...ancestors(need)]);
/** An arrow that a longer path implies is left out. */
const direct = (kind: string): string[] =>
  (needs.get(kind) ?? []).filter((need, _, all) => !all.some((other) => ancestors(other).includes(need)));
/** Each kind sits as late as it can, so that every arrow spans one row. */
const height = (kind: string): number => Math.max(0, ...usersOf(kind).map((user) => 1 + height(user)));

const levels = Array.from({ length: 1 + Math.max(...kinds.map(height)) }, (_, level) =>
  kinds.filter((kind) => height(kind) === level),
);
const places = new Map<string, Point>();
const width = COLUMN * Math.max(...levels.map((level) => level.length));
levels.forEach((level, up) => {
  const pull = (kind: string): number => {
    const users = usersOf(kind).filter((user) => direct(user).includes(kind));
    return (
      users.reduce((total, user) => total + (places.get(user)?.[0] ?? 0), 0) / (users.length || 1) +
      (ancestors(kind).length > 1 ? 0.1 : 0)
    );
  };
  level
    .toSorted((a, b) => pull(a) - pull(b))
    .forEach((kind, i) => {
      places.set(kind, [
        width / 2 + (i - (level.length - 1) / 2) * COLUMN,
        (levels.length - 1 - up) * ROW + BOX_HEIGHT / 2,
      ]);
    });
});

const sketch = new Sketch(width, (levels.length - 1) * ROW + BOX_HEIGHT);
for (const [kind, [x, y]] of places) {
  for (const need of direct(kind)) {
    const [fromX, fromY] = places.get(need) as Point;
    sketch.arrow(
      [fromX, fromY + BOX_HEIGHT / 2],
      [x + Math.max(-36, Math.min(36, (fromX - x) / 5)), y - BOX_HEIGHT / 2],
      MUTED,
      1,
      0.6,
    );
  }
  const copies = stagesOf([kind]).length;
  sketch.box([x - BOX_WIDTH / 2, y - BOX_HEIGHT / 2], [x + BOX_WIDTH / 2, y + BOX_HEIGHT / 2], PAPER, INK);
  sketch.label([x, y + 1], copies > 1 ? `${kind} ×${copies}` : kind, 14);
}

export const graph: Figure = {
  id: "graph",
  title: "The graph of stages",
  caption:
    "Data moves down the arrows, and this site is built from all of it. Stages of one kind share a box, and an arrow that a longer path implies is left out.",
  sources: [],
  panels: [
    sketch.panel(
      "graph",
      `The graph of stages. ${kinds
        .filter((kind) => direct(kind).length > 0)
        .map((kind) => `${kind} needs ${direct(kind).join(", ")}`)
        .join("; ")}.`,
      provenance.stages.map(({ id, needs }) => ({ stage: id, needs })),
    ),
  ],
};
