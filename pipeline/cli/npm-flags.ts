import type { Command } from "commander";
import { warn } from "./print.ts";

/** npm sets this one for every script. */
const ALWAYS_SET = "cache";

/** Without "--", npm run keeps a flag for itself, and leaves only a trace in the environment. */
export function warnOfKeptFlags(verb: Command): void {
  const { npm_lifecycle_event: script, npm_lifecycle_script: line = "" } = process.env;
  if (!line.includes("bin/queens.js")) return;
  const kept = verb.options.flatMap(({ long = "" }) => {
    const name = long.replace(/^--(no-)?/, "");
    const isGiven = process.argv.some((argument) => argument.split("=")[0] === long);
    return name !== ALWAYS_SET && `npm_config_${name.replaceAll("-", "_")}` in process.env && !isGiven ? [long] : [];
  });
  if (kept.length > 0)
    warn(
      `warning: npm did not pass on ${kept.join(", ")}; put -- before the flags, as in npm run ${script} -- ${script === "queens" ? `${verb.name()} ` : ""}${kept[0]}`,
    );
}
