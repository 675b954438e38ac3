// Every process that queens starts goes through zx. No shell reads the command, so Windows needs no bash, and
// nothing in a user's text can be taken for syntax.
import { $, type Options, type Shell } from "zx/core";
import { quoteWord, unquoteWords } from "./quote.ts";

/** zx joins the words of a command into one line, with our quotes. This parts them again. */
function byWords<Spawn>(spawn: Spawn): Spawn {
  return ((line: string, _: string[], options: object) => {
    const [program, ...args] = unquoteWords(line);
    return (spawn as (...parts: unknown[]) => unknown)(program, args, { ...options, shell: false });
  }) as Spawn;
}
const SPAWNERS = { spawn: byWords($.spawn), spawnSync: byWords($.spawnSync) };

/** zx's `$`, with no pipes or redirections. A command prints nothing and does not throw, so the caller must look at its `ok`. */
export function shell(options: Partial<Options> = {}): Shell {
  return $({
    shell: "none",
    ...SPAWNERS,
    prefix: "",
    postfix: "",
    quote: quoteWord,
    quiet: true,
    nothrow: true,
    ...options,
    // On Windows a detached program would get a console window of its own.
    detached: Boolean(options.detached) && process.platform !== "win32",
  });
}

/** A value for `$.log` that shows each command as it starts. */
export function showCommands(show: (line: string) => void): Options["log"] {
  return (entry) => {
    if (entry.kind === "cmd") show(`$ ${entry.cmd}`);
  };
}
