import type { Benchmark } from "../../schemas/source/bench.ts";
import { drawBoards } from "../science/sampling/draw.ts";
import { cost, race } from "./race.ts";

function draw(size: number, count: number, seed: number): void {
  let left = count;
  for (const board of drawBoards({ size, queens: size, temperature: 0, seed })) if (board && --left === 0) return;
}

/** The looks before a solution vary, so each time is the mean of some seeds. */
export async function benchBoards(): Promise<Benchmark[]> {
  const seeds = [1, 2, 3, 4];
  const figures: Benchmark[] = [];
  for (const [size, count, target] of [
    [10, 10_000],
    [1024, 1],
    [8192, 1],
    [65536, 1, 15],
  ]) {
    const { all } = await race({ all: () => seeds.map((seed) => draw(size, count, seed)) }, 1);
    const what = count === 1 ? "one solution" : `${count} solutions`;
    figures.push(cost(`${what} at N = ${size}, one core`, all / seeds.length, "s", target));
  }
  return figures;
}
