import type { Task } from "../../engine/stage.ts";
import { chainTask } from "../chains.ts";
import { COUNTERS } from "../counts.ts";
import { densityTask } from "../density.ts";
import { populationsTask } from "../estimate.ts";
import { theoryTask } from "../theory.ts";

/** All that a worker can be asked to run. */
export const TASKS: Task[] = [chainTask, populationsTask, ...Object.values(COUNTERS), densityTask, theoryTask];
