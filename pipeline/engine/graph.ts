import { InputError } from "../errors.ts";
import { neededStages, type Stage } from "./stage.ts";

/** The targets and all that they need, each after its needs. */
export function withNeeds(targets: readonly Stage[]): Stage[] {
  const ordered = new Set<Stage>();
  const visit = (stage: Stage): void => {
    if (ordered.has(stage)) return;
    neededStages(stage).forEach(visit);
    ordered.add(stage);
  };
  targets.forEach(visit);
  return [...ordered];
}

/** The part of the graph that leads to a stage, named by its id or its kind. */
export function upTo(stages: readonly Stage[], name: string): Stage[] {
  const targets = stages.filter(({ id, kind }) => id === name || kind === name);
  if (targets.length === 0) {
    const alike = stages.filter(({ kind }) => name.startsWith(`${kind}:`)).map(({ id }) => id);
    const choices = alike.length > 0 ? alike : [...new Set(stages.map(({ kind }) => kind))];
    throw new InputError(`--until ${name}: this run has no such stage; use one of ${choices.join(", ")}`);
  }
  return withNeeds(targets);
}

/** The stages that no other of them needs. */
export function endsOf(stages: readonly Stage[]): Stage[] {
  const needed = new Set(stages.flatMap(neededStages));
  return stages.filter((stage) => !needed.has(stage));
}

export interface GraphNode {
  id: string;
  needs: string[];
}

export function toNodes(stages: readonly Stage[]): GraphNode[] {
  return stages.map((stage) => ({ id: stage.id, needs: neededStages(stage).map(({ id }) => id) }));
}

export function toMermaid(nodes: readonly GraphNode[]): string {
  const name = (id: string): string => id.replace(":", "_");
  const edges = nodes.flatMap(({ id, needs }) => needs.map((need) => `  ${name(need)} --> ${name(id)}`));
  return ["flowchart LR", ...nodes.map(({ id }) => `  ${name(id)}["${id}"]`), ...edges].join("\n");
}
