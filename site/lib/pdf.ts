// A figure as a vector PDF, with its font embedded, at the width of a journal's column.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";

/** In points: 8.6 cm and 17.8 cm, the columns of Physical Review. */
const [ONE_COLUMN, TWO_COLUMNS] = [244, 505];
/** In pixels. The text of a wider figure would be too small in one column. */
const WIDEST_IN_ONE = 420;
/** Points for each pixel, at which the letters of the graph of stages have 9 pt. */
const LEAST_SCALE = 9 / 14;
/** The pages' own typeface, in the one file that also has ∞ and the raised digits. */
const FONT = readFileSync(
  createRequire(import.meta.url).resolve("@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff"),
);

const ruler = new PDFDocument({ font: "" }).font(FONT);
export const widthOfText = (text: string, size: number): number => ruler.fontSize(size).widthOfString(text);

export async function toPdf(svg: string, title: string): Promise<Uint8Array<ArrayBuffer>> {
  const [across, down] = ["width", "height"].map((name) => Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]));
  const width = across > WIDEST_IN_ONE ? Math.max(TWO_COLUMNS, Math.ceil(across * LEAST_SCALE)) : ONE_COLUMN;
  const height = (width * down) / across;
  // With a fixed date, equal runs give equal bytes.
  const info = { Title: title, Creator: "queens", CreationDate: new Date(0) };
  const pdf = new PDFDocument({ size: [width, height], margin: 0, font: "", info });
  pdf.registerFont("text", FONT);
  drawSvg(pdf, svg.replace(/ width="[\d.]+" height="[\d.]+"/, ""), 0, 0, {
    width,
    height,
    fontCallback: () => "text",
    warningCallback(warning: string) {
      throw new Error(`the PDF of “${title}” would lose something: ${warning}`);
    },
  });
  pdf.end();
  return new Uint8Array(await buffer(pdf));
}
