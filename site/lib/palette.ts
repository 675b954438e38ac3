// Paul Tol's colour-blind-safe colours. Figures are drawn in the light ones, and CSS swaps in the dark.

export const INK = "#1d1c1a";
export const MUTED = "#6b675f";
export const GRID = "#e6e2d9";
export const PAPER = "#fdfcf8";
export const SQUARE = "#d8d0bd";
export const BLUE = "#0077bb";
export const RED = "#cc3311";
export const GREEN = "#117733";
export const PURPLE = "#aa4499";
export const ORANGE = "#ee7733";

const BY_SIZE = new Map([
  [8, "#cc6677"],
  [16, "#ddaa33"],
  [32, "#999933"],
  [64, GREEN],
  [100, "#44aa99"],
  [128, "#33bbee"],
  [256, BLUE],
  [512, "#332288"],
  [1024, PURPLE],
  [2048, "#882255"],
  [4096, ORANGE],
]);
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down"];

const DARK: Record<string, string> = {
  [INK]: "#ebe8e1",
  [MUTED]: "#aaa59b",
  [GRID]: "#34363b",
  [PAPER]: "#17181b",
  [SQUARE]: "#474a52",
  [BLUE]: "#4a9fe0",
  [RED]: "#f2705a",
  [GREEN]: "#3fae63",
  [PURPLE]: "#d571c4",
  "#332288": "#9384f2",
  "#882255": "#f3cfe0",
};

/** The usual sizes keep their colours from run to run; any other takes one that this run leaves free. */
export function styleOf(n: number, sizes: number[]): { colour: string; shape: string } {
  const free = [...BY_SIZE].filter(([size]) => !sizes.includes(size)).map(([, colour]) => colour);
  const spare = [...free, ...BY_SIZE.values()];
  const others = sizes.filter((size) => !BY_SIZE.has(size));
  return {
    colour: BY_SIZE.get(n) ?? spare[others.indexOf(n) % spare.length],
    shape: SHAPES[sizes.indexOf(n) % SHAPES.length],
  };
}

export function darkFigureCss(): string {
  const rules = Object.entries(DARK).flatMap(([light, dark]) =>
    ["fill", "stroke"].map((paint) => `svg [${paint}="${light}"]{${paint}:${dark}}`),
  );
  return `@media screen and (prefers-color-scheme: dark){${rules.join("")}}`;
}
