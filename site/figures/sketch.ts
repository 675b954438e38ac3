// Diagrams in pixel coordinates, as Vega-Lite specs.
import { INK } from "../lib/palette.ts";
import type { Key } from "../plotting/plot.ts";
import { CONFIG, wholeSpec } from "../plotting/spec.ts";
import type { Panel } from "./figure.ts";

export type Point = [x: number, y: number];

const raw = (...fields: string[]): object =>
  Object.fromEntries(
    fields.map((field) => [field, { field, ...(field.endsWith("2") ? {} : { type: "quantitative", scale: null }) }]),
  );
const literal = (field: string): object => ({ field, type: "nominal", scale: null });

export class Sketch {
  private readonly lines: object[] = [];
  private readonly boxes: object[] = [];
  private readonly symbols: object[] = [];
  private readonly labels: object[] = [];

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  line([x, y]: Point, [x2, y2]: Point, colour: string, strokeWidth: number): void {
    this.lines.push({ x, y, x2, y2, colour, strokeWidth });
  }

  /** A line with an arrowhead at the given share of its length. */
  arrow(from: Point, to: Point, colour: string, strokeWidth: number, share: number): void {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    this.line(from, to, colour, strokeWidth);
    this.symbol(
      [from[0] + share * dx, from[1] + share * dy],
      "M1,0L-1,-0.62L-1,0.62Z",
      9,
      colour,
      (Math.atan2(dy, dx) * 180) / Math.PI,
    );
  }

  box([x, y]: Point, [x2, y2]: Point, fill: string, outline = "transparent"): void {
    this.boxes.push({ x, y, x2, y2, fill, outline });
  }

  /** `shape` is a Vega symbol, or a path within ±1. */
  symbol([x, y]: Point, shape: string, width: number, colour: string, angle = 0): void {
    this.symbols.push({ x, y, shape, size: width * width, colour, angle });
  }

  label([x, y]: Point, text: string, size = 16, colour = INK): void {
    this.labels.push({ x, y, text, size, colour });
  }

  /** `records` are what the picture stands for. */
  panel(id: string, description: string, records: object[], keys: Key[] = []): Panel {
    const layer = [
      {
        data: { values: this.lines },
        mark: { type: "rule", strokeCap: "round" },
        encoding: { ...raw("x", "y", "x2", "y2", "strokeWidth"), stroke: literal("colour") },
      },
      {
        data: { values: this.boxes },
        mark: "rect",
        encoding: { ...raw("x", "y", "x2", "y2"), fill: literal("fill"), stroke: literal("outline") },
      },
      {
        data: { values: this.symbols },
        mark: { type: "point", filled: true, opacity: 1 },
        encoding: { ...raw("x", "y", "size", "angle"), shape: literal("shape"), fill: literal("colour") },
      },
      {
        data: { values: this.labels },
        mark: "text",
        encoding: { ...raw("x", "y", "size"), text: { field: "text" }, color: literal("colour") },
      },
    ];
    const config = { ...CONFIG, view: { stroke: null }, axis: { disable: true } };
    const { width, height } = this;
    const spec = wholeSpec({ description, width, height, autosize: "none", padding: 4, config, layer });
    return { id, description, spec, keys, records };
  }
}
