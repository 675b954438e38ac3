// A panel's plot as a script, which a page can load from disk too.
import type { APIRoute } from "astro";

export { panelRoutes as getStaticPaths } from "../../figures/index.ts";

export const GET: APIRoute = ({ props: { panel } }) =>
  new Response(`(self.queensPlots??={})[${JSON.stringify(panel.id)}]=${JSON.stringify(panel.plot ?? null)};\n`, {
    headers: { "content-type": "text/javascript; charset=utf-8" },
  });
