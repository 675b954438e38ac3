import type { QueenMap } from "../../../schemas/source/estimate.ts";
import type { Theory, TheoryPoint } from "../../../schemas/source/theory.ts";
import { MAP_CELLS } from "../estimation/combine.ts";
import { exp } from "../math.ts";
import { mean, range } from "../statistics/sums.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";
import { constantTermOf } from "./constant-term.ts";
import { extrapolate, MESHES } from "./extrapolate.ts";
import { loopsOf } from "./law-terms.ts";
import { Mesh } from "./mesh.ts";

/** For d/dβ by five points: its truncation and its rounding both come to about 10⁻⁹. */
const STEP = 0.002;
const DERIVATIVE_ERROR = 1e-8;
const ROUNDING_ERROR = 1e-11;

export interface Families {
  rowsAndColumns: number;
  diagonals: number;
}

/** With the parts of the energy and of the specific heat, for each queen. */
export type InfiniteState = TheoryPoint & { conflicts: Families; heatShares: Families };

export class InfiniteBoard {
  readonly meshes: Mesh[];

  /** T = 0 needs a density of 1 or less. */
  constructor(
    private readonly density = 1,
    sides = MESHES,
  ) {
    this.meshes = sides.map((n) => new Mesh(n, density));
  }

  /** At T = 0 it has the constant term too. */
  at(temperature: number): InfiniteState {
    const state = this.stateAt(temperature);
    if (temperature > 0) return state;
    const termOf = (mesh: Mesh): number => (this.density === 1 ? constantTermOf(mesh) : loopsOf(mesh).constant);
    const { value, error } = extrapolate(this.meshes, termOf, ROUNDING_ERROR);
    return { ...state, constantTerm: value, numericalError: { ...state.numericalError, constantTerm: error } };
  }

  /** Where queens stand, at the temperature that was last solved. */
  queenMap(): QueenMap {
    const mesh = this.meshes[this.meshes.length - 1];
    const within = range(0, mesh.n / MAP_CELLS - 1);
    const density = (row: number, column: number): number =>
      mesh.n *
      mean(
        within.flatMap((i) => within.map((k) => mesh.occupation(row * within.length + i, column * within.length + k))),
      );
    const cells = range(0, MAP_CELLS - 1);
    return cells.map((row) => cells.map((column) => Number(density(row, column).toFixed(4))));
  }

  private stateAt(temperature: number): InfiniteState {
    const beta = 1 / temperature;
    const states = this.meshes.map((mesh) => {
      const partsAt = (at: number): number[] => [mesh.solve(at), mesh.straightEnergy];
      const [scaled, { unit }, freeEntropy] = [partsAt(beta), mesh, mesh.freeEntropy()];
      if (exp(-beta / 2) === 0) return { energy: [0, 0], specificHeat: [0, 0], entropy: freeEntropy };
      const [a, b, c, d] = [-1, -2, 1, 2].map((offset) => partsAt(beta + offset * STEP));
      const specificHeat = scaled.map((part, i) => {
        const slope = (8 * (c[i] - a[i]) - (d[i] - b[i])) / (12 * STEP);
        // At density 1 the unit falls with β too.
        return beta * beta * unit * ((this.density === 1 ? part / 2 : 0) - slope);
      });
      const energy = scaled.map((part) => unit * part);
      return { energy, specificHeat, entropy: freeEntropy + beta * energy[0] };
    });
    const familiesOf = (name: "energy" | "specificHeat"): Families => ({
      rowsAndColumns: extrapolate(states, (state) => state[name][1]).value,
      diagonals: extrapolate(states, (state) => state[name][0] - state[name][1]).value,
    });
    const energy = extrapolate(states, (state) => state.energy[0], ROUNDING_ERROR);
    const specificHeat = extrapolate(states, (state) => state.specificHeat[0], DERIVATIVE_ERROR);
    const entropy = extrapolate(states, (state) => state.entropy, ROUNDING_ERROR);
    return {
      temperature,
      energy: energy.value,
      specificHeat: specificHeat.value,
      entropy: entropy.value,
      numericalError: { energy: energy.error, specificHeat: specificHeat.error, entropy: entropy.error },
      conflicts: familiesOf("energy"),
      heatShares: familiesOf("specificHeat"),
    };
  }

  /** Newton's method on the specific heat, from a temperature near its maximum. */
  peakNear(start: number): Theory["peak"] {
    const step = 2e-4;
    let temperature = start;
    for (let iteration = 0; iteration < 5; iteration++) {
      const [below, middle, above] = [-step, 0, step].map((offset) => this.at(temperature + offset).specificHeat);
      temperature -= (step * (above - below)) / (2 * (above - 2 * middle + below));
    }
    return { temperature, specificHeat: this.at(temperature).specificHeat };
  }
}

export function theoryCurve(): Theory {
  const board = new InfiniteBoard();
  const { entropy, constantTerm = 0, numericalError } = board.at(0);
  const map = board.queenMap();
  const points = curveTemperatures()
    .map((temperature) => board.at(temperature))
    .map(({ conflicts: _, heatShares: __, ...point }) => point);
  const highest = points.reduce((a, b) => (b.specificHeat > a.specificHeat ? b : a));
  return {
    schemaVersion: 1,
    gamma: { value: -entropy, error: numericalError.entropy },
    constantTerm: { value: constantTerm, error: numericalError.constantTerm ?? 0 },
    map,
    peak: board.peakNear(highest.temperature),
    points,
  };
}
