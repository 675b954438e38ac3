import type { TopLevelSpec } from "vega-lite";
import type { Panel } from "../figures/figure.ts";
import { createView, withoutLegend } from "./compile.ts";

/** The invisible marks that catch the pointer are of no use in a picture. */
function withoutTargets(spec: TopLevelSpec): TopLevelSpec {
  return JSON.parse(
    JSON.stringify(spec, (key, item) =>
      key === "layer" ? item.filter((layer: { name?: string }) => layer.name !== "targets") : item,
    ),
  );
}

async function render(spec: TopLevelSpec, id: string): Promise<string> {
  const view = createView(withoutTargets(spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // Vega numbers its ids afresh for each view, and several views share a page.
  return svg.replaceAll(/( id="|url\(#)/g, `$1${id}-`).replaceAll(/(?<=[\d-]\.\d\d)\d{3,}(?=[^<>]*>)/g, "");
}

export async function standaloneSvg({ spec, id, description }: Panel): Promise<string> {
  const svg = await render({ ...spec, background: "white", padding: 8 }, id);
  return svg.replace(">", `><title>${description}</title>`);
}

/** The element around it carries the description, so its thousands of marks are hidden from screen readers. */
export async function inlineSvg({ spec, id }: Panel): Promise<string> {
  return (await render(withoutLegend(spec), id)).replace("<svg", '<svg aria-hidden="true"');
}
