// Shared by the build and the browser, so that a figure does not shift when it is drawn again.
import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

/** Without Vega's legend, which knows no dashes or hollow symbols, and neither wraps nor takes the keyboard. */
export async function toSvg(spec: TopLevelSpec, id: string): Promise<string> {
  const bare: TopLevelSpec = { ...spec, autosize: "none", config: { ...spec.config, legend: { disable: true } } };
  const view = new View(parse(compile(bare).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // Vega numbers its ids afresh for each view, and several views share a page.
  // A dash with no gap is a solid line, and PDF has no such dash.
  return svg
    .replaceAll(' stroke-dasharray="1,0"', "")
    .replaceAll(/( id="|url\(#)/g, `$1${id}-`)
    .replaceAll(/(?<=[\d-]\.\d\d)\d{3,}(?=[^<>]*>)/g, "");
}

/** The element around it carries the description, so its thousands of marks are hidden from screen readers. */
export async function inlineSvg(spec: TopLevelSpec, id: string): Promise<string> {
  return (await toSvg(spec, id)).replace("<svg", '<svg aria-hidden="true"');
}
