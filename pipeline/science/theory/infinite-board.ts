import type { QueenMap } from "../../../schemas/source/estimate.ts";
import type { Theory, TheoryPoint } from "../../../schemas/source/theory.ts";
import { MAP_CELLS } from "../estimation/combine.ts";
import { exp } from "../math.ts";
import { mean, range } from "../statistics/sums.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";
import { constantTermOf } from "./constant-term.ts";
import { extrapolate, MESHES } from "./extrapolate.ts";
import { Mesh } from "./mesh.ts";

/** For d/dβ by five points: its truncation and its rounding both come to about 10⁻⁹. */
const STEP = 0.002;
const DERIVATIVE_ERROR = 1e-8;
const ROUNDING_ERROR = 1e-11;

export class InfiniteBoard {
  private readonly meshes = MESHES.map((n) => new Mesh(n));

  /** At T = 0 it has the constant term too. */
  at(temperature: number): TheoryPoint {
    const state = this.stateAt(temperature);
    if (temperature > 0) return state;
    const { value, error } = extrapolate(this.meshes, constantTermOf, ROUNDING_ERROR);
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

  private stateAt(temperature: number): TheoryPoint {
    const beta = 1 / temperature;
    const epsilon = exp(-beta / 2);
    const states = this.meshes.map((mesh) => {
      const scaledEnergy = mesh.solve(beta);
      const freeEntropy = mesh.freeEntropy();
      if (epsilon === 0) return { energy: 0, specificHeat: 0, entropy: freeEntropy };
      const [a, b, c, d] = [-1, -2, 1, 2].map((offset) => mesh.solve(beta + offset * STEP));
      const slope = (8 * (c - a) - (d - b)) / (12 * STEP);
      const energy = epsilon * scaledEnergy;
      return {
        energy,
        specificHeat: beta * beta * epsilon * (scaledEnergy / 2 - slope),
        entropy: freeEntropy + beta * energy,
      };
    });
    const energy = extrapolate(states, (state) => state.energy, ROUNDING_ERROR);
    const specificHeat = extrapolate(states, (state) => state.specificHeat, DERIVATIVE_ERROR);
    const entropy = extrapolate(states, (state) => state.entropy, ROUNDING_ERROR);
    return {
      temperature,
      energy: energy.value,
      specificHeat: specificHeat.value,
      entropy: entropy.value,
      numericalError: { energy: energy.error, specificHeat: specificHeat.error, entropy: entropy.error },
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
  const points = curveTemperatures().map((temperature) => board.at(temperature));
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
