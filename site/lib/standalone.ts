// A panel as a file of its own, with its key under it.
import type { Panel } from "../figures/figure.ts";
import { swatchOf } from "../plotting/looks.ts";
import type { Key } from "../plotting/plot.ts";
import { FONT } from "../plotting/spec.ts";
import { toSvg } from "./compile.ts";
import { INK } from "./palette.ts";
import { widthOfText } from "./pdf.ts";

const [LINE, GAP] = [18, 10];

/** In columns of one width, as many as fit. */
function keySvg(keys: Key[], width: number, top: number, size: number): { svg: string; height: number } {
  const sample = keys.some(({ dash }) => dash) ? 38 : 14;
  const column = sample + 4 + Math.max(...keys.map(({ name }) => widthOfText(name, size))) + GAP;
  const count = Math.max(1, Math.min(keys.length, Math.floor(width / column)));
  const entries = keys.map((key, i) => {
    const [x, y] = [
      (width - count * column + GAP + sample) / 2 + (i % count) * column,
      top + LINE * (Math.floor(i / count) + 0.5),
    ];
    return `<g transform="translate(${x.toFixed(1)},${y})">${swatchOf(key, sample)}<text x="${sample / 2 + 4}" y="4.5" font-family="${FONT}" font-size="${size}px" fill="${INK}">${key.name}</text></g>`;
  });
  return { svg: entries.join(""), height: keys.length > 0 ? LINE * Math.ceil(keys.length / count) + 4 : 0 };
}

async function draw({ id, description, print, ...screen }: Panel): Promise<string> {
  const { spec, keys } = print ?? screen;
  const svg = await toSvg(spec, id);
  const [width, top] = ["width", "height"].map((name) => Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]));
  // A wider picture shrinks more in a column, so its key has larger letters.
  const key = keySvg(keys, width, top, Math.ceil((20 * width) / 54.2) / 10);
  const height = top + key.height;
  return svg
    .replace(
      /height="[\d.]+" viewBox="[^"]+">/,
      () =>
        `height="${height}" viewBox="0 0 ${width} ${height}"><title>${description}</title><rect width="${width}" height="${height}" fill="white"/>`,
    )
    .replace(/<\/svg>$/, () => `${key.svg}</svg>`);
}

const drawn = new Map<Panel, Promise<string>>();

/** Drawn once, for the SVG file and for the PDF. */
export function standaloneSvg(panel: Panel): Promise<string> {
  const svg = drawn.get(panel) ?? draw(panel);
  drawn.set(panel, svg);
  return svg;
}
