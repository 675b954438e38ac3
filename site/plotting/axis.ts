// An axis as a channel of a Vega-Lite spec. It has labels in every view.
import { raised } from "../../pipeline/files/prose.ts";
import type { Axis, Interval } from "./plot.ts";

/** The roundest values that are enough: powers of ten, then 1, 2 and 5 of each, and then even steps. */
function logTicks([low, high]: Interval): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const stride = Math.max(1, Math.ceil((decades.length - 2) / 7));
  const round = decades
    .filter((decade) => decade % stride === 0)
    .flatMap((decade) => (high / low < 200 ? [1, 2, 5] : [1]).map((multiple) => Number(`${multiple}e${decade}`)));
  const unit = 10 ** Math.floor(Math.log10(high - low));
  const even = [2, 1, 0.5, 0.2].map((step) =>
    Array.from({ length: 12 }, (_, i) => Number(((Math.ceil(low / step / unit) + i) * step * unit).toPrecision(8))),
  );
  const inside = [round, ...even].map((ticks) => ticks.filter((tick) => tick >= low && tick <= high));
  return inside.find((ticks) => ticks.length >= (high / low < 200 ? 3 : 2)) ?? [low, high];
}

function logLabels(ticks: number[], { log }: Axis): string[] {
  const parts = ticks.map((tick) => tick.toExponential().split("e").map(Number));
  if (log === "powers" && parts.every(([digits]) => digits === 1))
    return parts.map(([, power]) => `10${raised(power)}`);
  return parts.map(([digits, power], i) =>
    power < -3 || power > 4 ? `${digits}·10${raised(power)}` : String(ticks[i]),
  );
}

/** Half the width of a digit, in pixels. Vega's own bound on labels has no font to measure at build time. */
const HALF_DIGIT = 3.4;

/** A horizontal axis gives the `margin` past its right end. A label that would not fit there is left out. */
export function channelOf(field: string, axis: Axis, domain: Interval, isWhole: boolean, margin?: number): object {
  const { title, log, names, power } = axis;
  const values = names?.map((_, i) => i) ?? ((isWhole && axis.ticks) || (log && logTicks(domain)));
  const labels = names ?? (log && values && logLabels(values, axis));
  const plain = power ? `format(datum.value * ${10 ** -power}, '~g')` : "datum.label";
  const text = labels ? `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)]` : plain;
  const end = `scale('x', datum.value) + ${HALF_DIGIT} * length(${text})`;
  return {
    field,
    type: "quantitative",
    scale: { domain, nice: false, ...(log ? { type: "log" } : { zero: false }) },
    axis: {
      title: power ? `${title}, in 10${raised(power)}` : title,
      values,
      labelExpr: margin ? `${end} > width + ${margin} ? '' : ${text}` : text,
      tickCount: log ? undefined : 6,
    },
  };
}
