import { it } from "vitest";
import { FiniteBoard } from "../../../pipeline/science/theory/finite-board.ts";
import { quarticPeak } from "../../../pipeline/science/thermodynamics/quartic.ts";
import { readJson } from "../../support/cli.ts";
import { expectCalibrated } from "../../support/limits.ts";
import { root } from "../../support/machine.ts";
import { seededNormals } from "../../support/series.ts";

const { series } = readJson(root, "data/published/artifacts/law.json");

// So many draws tell a share of 1.5% beyond 3σ from the right one, and a spread of 0.8 from 1.
// N = 32 has the flattest top. Both cases are close to the most noise that the quartic takes.
it.each([
  [32, 11, 0.025],
  [4096, 41, 0.04],
])(
  "for N = %i and %i noisy points, the error of the quartic's position has the right size and tails",
  (n, count, error) => {
    const normal = seededNormals(4);
    const law = new FiniteBoard(series, n);
    const top = law.peak.temperature;
    const curve = Array.from({ length: count }, (_, i) => 0.2 + (0.1 * i) / (count - 1)).map((temperature) => ({
      temperature,
      ...law.at(temperature),
    }));
    const peaks = Array.from({ length: 5000 }, () => {
      const points = curve.map(({ temperature, specificHeat }) => ({
        temperature,
        specificHeat: { value: specificHeat + error * normal(), error },
      }));
      return quarticPeak({ points }, { temperature: { value: top } });
    });
    expectCalibrated(peaks.flatMap((peak) => (peak ? (peak.temperature.value - top) / peak.temperature.error : [])));
  },
);
