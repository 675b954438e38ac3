// Figs. 1, 5 and 6, drawn from the tensors that the pipeline derived.
import type { Element } from "../../schemas/source/tensors.ts";
import { CROWN } from "../lib/crown.ts";
import { BLUE, GREEN, INK, MUTED, ORANGE, PAPER, PURPLE, RED, SQUARE } from "../lib/palette.ts";
import { tensors } from "../lib/run.ts";
import { strokeAlong } from "../plotting/looks.ts";
import type { Key } from "../plotting/plot.ts";
import type { Figure, Panel } from "./figure.ts";
import { type Point, Sketch } from "./sketch.ts";

type Channel = "column" | "row" | "falling" | "rising";
const CHANNELS: Record<Channel, Key> = {
  row: { name: "row", colour: ORANGE, shape: strokeAlong(1, 0) },
  column: { name: "column", colour: BLUE, shape: strokeAlong(0, 1) },
  falling: { name: "falling diagonal", colour: GREEN, shape: strokeAlong(1, 1) },
  rising: { name: "rising diagonal", colour: PURPLE, shape: strokeAlong(-1, 1) },
};
const lines = tensors.lines.map(({ channel, step: [down, right], start, end }) => ({
  channel: channel as Channel,
  down,
  right,
  start,
  end,
}));
const { n, solutions } = tensors.board;

function board(): Panel {
  const [cell, margin] = [44, 24];
  const sketch = new Sketch(n * cell + 2 * margin, n * cell + margin + 2);
  const at = (row: number, column: number): Point => [margin + column * cell, 1 + row * cell];
  sketch.box(at(0, 0), at(n, n), PAPER, MUTED);
  solutions[0].forEach((queen, row) => {
    for (let column = 1 - (row % 2); column < n; column += 2)
      sketch.box(at(row, column), at(row + 1, column + 1), SQUARE);
    sketch.symbol(at(row + 0.5, queen + 0.5), CROWN, 0.8 * cell, INK);
    sketch.label(at(row + 0.5, -0.3), String(n - row), 16, MUTED);
    sketch.label(at(n + 0.3, row + 0.5), String.fromCharCode(97 + row), 16, MUTED);
  });
  return sketch.panel(
    "fig-1",
    `A chessboard with ${n} queens, in columns ${solutions[0].map((column) => column + 1).join(", ")} from the top row down.`,
    solutions[0].map((column, row) => ({ row, column, square: `${String.fromCharCode(97 + column)}${n - row}` })),
  );
}

function elements(id: string, name: string, list: Element[]): Panel {
  const [cell, across, arm] = [80, 5, 27];
  const sketch = new Sketch(across * cell, Math.ceil(list.length / across) * cell);
  list.forEach((element, i) => {
    const [x, y] = [((i % across) + 0.5) * cell, (Math.floor(i / across) + 0.5) * cell];
    for (const { channel, down, right } of lines) {
      const reach = arm / Math.hypot(down, right);
      element[channel].forEach((signal, leg) => {
        const side = leg === 0 ? -1 : 1;
        sketch.line(
          [x, y],
          [x + side * right * reach, y + side * down * reach],
          signal ? CHANNELS[channel].colour : MUTED,
          signal ? 3.6 : 0.9,
        );
      });
    }
    if (element.occupied !== undefined) {
      sketch.arrow([x, y], [x + 11, y - 26], RED, 1.2, 0.95);
      sketch.label([x + 16, y - 34], String(element.occupied), 16, RED);
    }
    sketch.symbol([x, y], "circle", 11, INK);
  });
  return sketch.panel(
    id,
    `The ${list.length} nonzero elements of the tensor ${name}, each a site with eight legs.`,
    list.map(({ occupied, value, ...legs }) => ({
      ...Object.fromEntries(lines.map(({ channel }) => [channel, { in: legs[channel][0], out: legs[channel][1] }])),
      ...(occupied === undefined ? {} : { occupied }),
      element: value,
    })),
    Object.values(CHANNELS),
  );
}

const NETWORK_SIZE = 4;

function network(): Panel {
  const [cell, stub] = [100, 0.3];
  const sketch = new Sketch(NETWORK_SIZE * cell, NETWORK_SIZE * cell);
  const at = (row: number, column: number): Point => [(column + 0.5) * cell, (row + 0.5) * cell];
  const onBoard = (...indices: number[]): boolean => indices.every((index) => index >= 0 && index < NETWORK_SIZE);
  const legs: object[] = [];
  for (let site = 0; site < NETWORK_SIZE ** 2; site++) {
    const [row, column] = [Math.floor(site / NETWORK_SIZE), site % NETWORK_SIZE];
    for (const { channel, down, right, start, end } of lines) {
      const { colour } = CHANNELS[channel];
      const joined = (side: number, vector: string): string =>
        onBoard(row + side * down, column + side * right)
          ? `C(${row + side * down}, ${column + side * right})`
          : vector;
      legs.push({ row, column, line: channel, from: joined(-1, start), to: joined(1, end) });
      const along = (steps: number): Point => at(row + steps * down, column + steps * right);
      const terminal = (side: number, vector: string): void => {
        sketch.line(along(0), along(side * stub), colour, 1.6);
        sketch.label(
          along(side * (stub + 0.095)),
          vector.replace(/\d/, (digit) => "₀₁₂"[Number(digit)]),
        );
      };
      if (onBoard(row + down, column + right))
        sketch.arrow(along(0), along(1), colour, 1.6, down && right ? 0.3 : 0.52);
      else terminal(1, end);
      if (!onBoard(row - down, column - right)) terminal(-1, start);
    }
    sketch.symbol(at(row, column), "circle", 25, INK);
    sketch.label(at(row + 0.012, column), "C", 16, PAPER);
  }
  return sketch.panel(
    "fig-6",
    "A four by four grid of tensors C, joined along rows, columns and both diagonals, with a boundary vector at each end of each line.",
    legs,
    Object.values(CHANNELS),
  );
}

const vector = (name: "v0" | "v1" | "v2"): string => `$v_${name[1]} = (${tensors.vectors[name].join(", ")})$`;

export const diagrams: Figure[] = [
  {
    id: "fig-1",
    title: "Figure 1",
    caption: `One of the ${solutions.length} ground states for $N = ${n}$. It was read off the tensor network, by contracting $B$ with its physical legs left open.`,
    sources: ["tensors"],
    panels: [board()],
  },
  {
    id: "fig-5",
    title: "Figure 5",
    caption:
      `(a) The ${tensors.b.length} nonzero elements of $B$, with the occupation $\\alpha$ at the red arrow. (b) The ${tensors.c.length} of $C$. ` +
      "A thick leg carries a signal and a thin one does not. Signals enter from above and from the left. An empty site passes them on; a queen needs none coming in, and sends out all four.",
    sources: ["tensors"],
    panels: [elements("fig-5a", "B", tensors.b), elements("fig-5b", "C", tensors.c)],
  },
  {
    id: "fig-6",
    title: "Figure 6",
    caption: `The network for $N = ${NETWORK_SIZE}$. Every line starts at ${vector("v0")}, with no queen seen. Rows and columns end at ${vector("v1")}, which demands one queen; diagonals end at ${vector("v2")}, which allows one or none. Here both diagonals run down the board, the way that it is contracted.`,
    sources: ["tensors"],
    panels: [network()],
  },
];
