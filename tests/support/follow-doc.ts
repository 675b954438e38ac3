import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { edit } from "./cli.ts";

/** Carries out a page's steps: each block of code goes into the file that the text named last. */
export function followDoc(page, checkout) {
  let file = "";
  for (const [, named, language, code] of readFileSync(page, "utf8").matchAll(
    /(?:Create|Edit) `(\S+)`:|```(ts|diff)\n([^`]+)```/g,
  )) {
    const side = (dropped) =>
      code
        .trimEnd()
        .split("\n")
        .filter((line) => !line.startsWith(dropped))
        .map((line) => line.slice(1))
        .join("\n");
    if (named) file = join(checkout, named);
    else if (language === "ts") writeFileSync(file, code);
    else edit(file, side("+"), side("-"));
  }
}
