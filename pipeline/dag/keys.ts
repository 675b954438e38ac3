import { readFileSync } from "node:fs";
import { builtFile } from "../paths.ts";
import { sha256 } from "./files.ts";
import type { Stage, Unit } from "./stage.ts";

let fingerprints: Record<string, string> | undefined;

/** The hash of all the code that a module such as stages/fit can run. Undefined for one that is not there. */
export function codeOf(module: string): string | undefined {
  fingerprints ??= JSON.parse(readFileSync(builtFile("fingerprints.json"), "utf8")) as Record<string, string>;
  return fingerprints[module];
}

export function origin(module: string): { module: string; code: string } {
  const code = codeOf(module);
  if (!code) throw new Error(`pipeline/${module}.ts is not part of the build`);
  return { module, code };
}

export function unitKey({ task, params }: Unit): string {
  return sha256(JSON.stringify([origin(`tasks/${task}`), params]));
}

export function paramsHash(stage: Stage): string {
  return sha256(JSON.stringify(stage.params));
}

/** Inputs enter by content, so a stage that reruns to the same bytes leaves all after it cached. */
export function stageKey(stage: Stage, inputHashes: readonly string[]): string {
  return sha256(JSON.stringify([stage.id, origin(`stages/${stage.kind}`), paramsHash(stage), inputHashes]));
}
