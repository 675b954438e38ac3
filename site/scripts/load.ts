// A page that is opened from disk cannot fetch, but it can add a script. So all that loads late is a script.
import type { inlineSvg } from "../lib/compile.ts";
import type { Plot, View } from "../plotting/plot.ts";
import { specOf } from "../plotting/spec.ts";

declare global {
  const queensVega: { inlineSvg: typeof inlineSvg };
  const queensPlots: Record<string, Plot>;
  /** The source of the live board's worker, and its kernel in base64. */
  const queensLattice: { worker: string; kernel: string };
}

const loading = new Map<string, Promise<unknown>>();

/** After a failure, the next call tries again. */
export function loadScript(src: string, what: string): Promise<unknown> {
  const loaded =
    loading.get(src) ??
    new Promise((onload, reject) => {
      const onerror = (): void => {
        loading.delete(src);
        reject(new Error(`${what} did not load`));
      };
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    });
  loading.set(src, loaded);
  return loaded;
}

export async function loadPlot({ dataset: { panel = "" } }: HTMLElement): Promise<Plot> {
  await loadScript(`figures/${panel}.js`, "its data");
  return queensPlots[panel];
}

/** Only this needs Vega. */
export async function redraw(element: HTMLElement, view: View): Promise<void> {
  const [plot] = await Promise.all([loadPlot(element), loadScript("assets/vega.js", "its plotting code")]);
  const svg = await queensVega.inlineSvg(specOf(plot, view), element.dataset.panel ?? "");
  (element.querySelector("svg") as SVGElement).outerHTML = svg;
}
