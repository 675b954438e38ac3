import type { Benchmark } from "../../schemas/source/bench.ts";
import type { Sampler } from "../../schemas/source/common.ts";
import { shell } from "../engine/shell.ts";
import { InputError } from "../errors.ts";
import { square } from "../science/math.ts";
import { randomBoard } from "../science/sampling/board.ts";
import { Chain, runToEnd } from "../science/sampling/chain.ts";
import { bestSampler } from "../science/sampling/effort.ts";
import { measurePoint } from "../science/sampling/measure.ts";
import { SAMPLERS } from "../science/sampling/samplers.ts";
import type { ChainSpec } from "../science/sampling/spec.ts";
import { chooseExecution, startWarmUp, stepWarmUp } from "../science/sampling/warm-up.ts";
import { cost, race, ratio } from "./race.ts";

const ROUNDS = 7;
const ROUND_NANOSECONDS = 8e7;
const PEER_ATTEMPTS = 8e6;

function specFor(
  size: number,
  choice: Pick<ChainSpec, "sampler" | "temperature" | "sampledAt">,
  nanoseconds: number,
): ChainSpec {
  return {
    ...choice,
    size,
    queens: size,
    seed: 1,
    replica: 0,
    sweeps: Math.ceil(nanoseconds / SAMPLERS[choice.sampler].nanoseconds(choice.temperature) / size),
  };
}

/** A board in equilibrium, and a function that runs it for so many attempts. */
function prepared(size: number, temperature: number, sampler: Sampler): { attempts: number; run(): void } {
  const spec = specFor(size, { sampler, temperature }, ROUND_NANOSECONDS);
  const lattice = randomBoard(spec);
  const warmUp = startWarmUp();
  while (stepWarmUp(lattice, spec, warmUp));
  const execution = chooseExecution(spec, warmUp);
  lattice.prepare(execution, temperature);
  const attempts = spec.sweeps * size;
  return {
    attempts,
    run() {
      for (let left = attempts; left > 0; ) left -= lattice.advance(execution, left);
    },
  };
}

/** With its autocorrelation sum switched off, which is in its favour. */
export async function runPeer(peer: string, size: number, temperature: number, sweeps: number): Promise<void> {
  const result =
    await shell()`${peer} -L ${size} -N ${size} -T ${temperature} -therm 0 -nmeas ${sweeps} -nbin 2 -max_lag 1`;
  if (!result.ok || result.stdout.trim().split(/\s+/).length !== 8)
    throw new InputError(
      `--peer ${peer} does not run as the authors' mc_canonical does; give the path of a built copy`,
    );
}

export async function benchChains(peer?: string): Promise<Benchmark[]> {
  const figures: Benchmark[] = [];
  for (const size of [128, 1024]) {
    for (const temperature of [0.1, 0.235, 1, 100]) {
      const place = `N = ${size}, T = ${temperature}`;
      const ours = prepared(size, temperature, "kawasaki");
      const [few, many] = [0.1, 1.1].map((share) => Math.round((share * PEER_ATTEMPTS) / size));
      // The peer's short run measures its start-up and its quench, which are then taken off.
      const theirs = {
        short: () => peer && runPeer(peer, size, temperature, few),
        long: () => peer && runPeer(peer, size, temperature, many),
      };
      const seconds = await race({ ours: ours.run, ...theirs }, ROUNDS);
      const nanoseconds = (1e9 * seconds.ours) / ours.attempts;
      figures.push(cost(`an attempt, ${place}`, nanoseconds, "ns"));
      if (!peer) continue;
      const peerNanoseconds = (1e9 * (seconds.long - seconds.short)) / ((many - few) * size);
      figures.push(
        ratio(
          `against the authors' C, ${place}`,
          peerNanoseconds / nanoseconds,
          temperature === 0.1 ? 500 : size === 128 ? 2 : 7,
        ),
      );
    }
  }
  return figures;
}

async function costRatio(slower: ReturnType<typeof prepared>, faster: ReturnType<typeof prepared>): Promise<number> {
  const seconds = await race({ slower: slower.run, faster: faster.run }, ROUNDS);
  return seconds.slower / slower.attempts / (seconds.faster / faster.attempts);
}

export async function benchExecutions(): Promise<Benchmark[]> {
  const figures: Benchmark[] = [];
  for (const temperature of [0.1, 0.2, 0.25, 0.3]) {
    const value = await costRatio(
      prepared(1024, temperature, "metropolis"),
      prepared(1024, temperature, "rejection-free"),
    );
    figures.push(ratio(`rejection-free against Metropolis, T = ${temperature}`, value));
  }
  return figures;
}

export async function benchScaling(): Promise<Benchmark[]> {
  const figures: Benchmark[] = [];
  const cases: [Sampler, number][] = [
    ["heat-bath", 0.235],
    ["heat-bath", 1],
    ["gibbs", 0.235],
    ["metropolis", 2],
    ["rejection-free", 0.15],
  ];
  for (const [sampler, temperature] of cases) {
    const value = await costRatio(prepared(16384, temperature, sampler), prepared(1024, temperature, sampler));
    figures.push(ratio(`a move at N = 16384 against 1024, ${sampler}, T = ${temperature}`, value, 1.5, "lower"));
  }
  return figures;
}

/** The time that the runner-up needs for the same error in ⟨E⟩, over the time that the chosen sampler needs. */
export async function benchSamplers(): Promise<Benchmark[]> {
  const figures: Benchmark[] = [];
  const cases: [number, number, Sampler][] = [
    [16, 0.1, "kawasaki"],
    [16, 0.14, "heat-bath"],
    [16, 0.2, "gibbs"],
    [128, 0.08, "kawasaki"],
    [128, 0.235, "kawasaki"],
    [128, 0.235, "heat-bath"],
    [1024, 0.12, "heat-bath"],
    [128, 0.6, "heat-bath"],
    [128, 5, "gibbs"],
  ];
  for (const [size, temperature, other] of cases) {
    const best = bestSampler(size, temperature);
    const errors = { best: 0, other: 0 };
    const run = (name: keyof typeof errors, spec: ChainSpec) => (): void => {
      errors[name] = measurePoint([runToEnd(new Chain(spec))]).energy.error ?? Infinity;
    };
    const seconds = await race(
      {
        best: run("best", specFor(size, best, 5e8)),
        other: run("other", specFor(size, { sampler: other, temperature }, 5e8)),
      },
      1,
    );
    const name = `${best.sampledAt ? "reweighted " : ""}${best.sampler} against ${other}, N = ${size}, T = ${temperature}`;
    figures.push(ratio(name, (seconds.other * square(errors.other)) / (seconds.best * square(errors.best))));
  }
  return figures;
}
