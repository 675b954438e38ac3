import { Chain, runToEnd } from "../../pipeline/science/sampling/chain.ts";
import { measurePoint } from "../../pipeline/science/sampling/measure.ts";

export const specOf = (spec) => ({ seed: 1, replica: 0, queens: spec.size, sampler: "kawasaki", ...spec });
export const recordOf = (spec, lattice) => runToEnd(new Chain(specOf(spec), undefined, lattice));
export const measure = (spec, lattice) => measurePoint([recordOf(spec, lattice)]);

export const sigmas = (ours, other) =>
  typeof other === "number"
    ? Math.abs(ours.value - other) / ours.error
    : Math.abs(ours.value - other.value) / Math.hypot(ours.error, other.error);
