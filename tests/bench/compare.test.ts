import { expect, it } from "vitest";
import { compareRatios } from "../../pipeline/bench/compare.ts";
import { cost, ratio } from "../../pipeline/bench/race.ts";
import { queensJson } from "../support/cli.ts";

it("only a ratio that is much worse counts as a regression", () => {
  const figures = (a, b, c, d) => [ratio("a", a), ratio("b", b), ratio("c", c, 1, "lower"), cost("d", d, "s")];
  expect(compareRatios(figures(9, 5, 2, 100), figures(10, 10, 1, 1)).map(({ regressed }) => regressed)).toEqual([
    false,
    true,
    true,
    undefined,
  ]);
});

it("the command reports its figures", async () => {
  const { figures } = await queensJson(["bench", "--only", "executions"]);
  expect(figures.map(({ name }) => name)).toContain("rejection-free against Metropolis, T = 0.1");
});
