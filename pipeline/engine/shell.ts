// Every process that queens starts goes through zx, set up here for a plain POSIX shell.
import { existsSync } from "node:fs";
import { $, type Options, type Shell, which } from "zx/core";
import { RunError } from "../errors.ts";
import { quoteWord } from "./quote.ts";

function findShell(): string {
  // Windows has no /bin/sh, and there Git's bash serves.
  const found = existsSync("/bin/sh")
    ? "/bin/sh"
    : ["sh", "bash"].map((name) => which.sync(name, { nothrow: true })).find(Boolean);
  if (found) return found;
  throw new RunError("queens starts programs through sh or bash, and neither is on the PATH; install bash");
}

/** zx's `$`. A command prints nothing and does not throw, so the caller must look at its `ok`. */
export function shell(options: Partial<Options> = {}): Shell {
  // With exec, a signal reaches the program and not a shell around it.
  return $({
    shell: findShell(),
    prefix: "exec ",
    postfix: "",
    quote: quoteWord,
    quiet: true,
    nothrow: true,
    ...options,
  });
}

/** A value for `$.log` that shows each command as it starts. */
export function showCommands(show: (line: string) => void): Options["log"] {
  return (entry) => {
    if (entry.kind === "cmd") show(`$ ${entry.cmd}`);
  };
}
