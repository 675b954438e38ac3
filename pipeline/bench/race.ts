import { Bench } from "tinybench";
import type { Benchmark } from "../../schemas/source/bench.ts";

/** Each entry's median seconds. The entries take turns, so that a machine's changing load falls on all alike. */
export async function race<Name extends string>(
  entries: Record<Name, () => unknown>,
  rounds: number,
): Promise<Record<Name, number>> {
  const times = new Map<string, number[]>();
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
    for (const [name, entry] of Object.entries<() => unknown>(entries))
      bench.add(name, async () => void (await entry()));
    for (const { name, result } of await bench.run()) {
      if (result.state === "completed") times.set(name, [...(times.get(name) ?? []), result.latency.mean / 1000]);
    }
  }
  const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
  return Object.fromEntries([...times].map(([name, values]) => [name, median(values)])) as Record<Name, number>;
}

export function ratio(name: string, value: number, target?: number, better: Benchmark["better"] = "higher"): Benchmark {
  return { name, value, unit: "×", better, ...(target ? { target } : {}) };
}

export function cost(name: string, value: number, unit: string, target?: number): Benchmark {
  return { name, value, unit, better: "lower", ...(target ? { target } : {}) };
}
