// All of Vega that the site uses. The build bundles it once for browsers, as assets/vega.js, since
// bundling it would otherwise take a third of the time of every site.
export { parse, View } from "vega";
export { compile } from "vega-lite";
export { Handler } from "vega-tooltip";
