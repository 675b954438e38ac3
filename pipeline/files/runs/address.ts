// Where the code is published. The one setting is `repository` in package.json; a checkout without it asks git.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../../engine/files.ts";
import { shell } from "../../engine/shell.ts";
import { isCheckout, packageRoot } from "../../paths.ts";

/** The web address of a git remote, with no user name, token or query. Undefined for a path on this machine. */
export function publicAddress(remote: string): string | undefined {
  // Git's short form for ssh is user@host:path.
  const text = remote
    .trim()
    .replace(/^git\+/, "")
    .replace(/^(?:[^@/]+@)?([\w-]+(?:\.[\w-]+)+):(?!\/\/)\/?/, "ssh://$1/");
  if (!URL.canParse(text)) return undefined;
  const { protocol, host, hostname, pathname } = new URL(text);
  const site = /^https?:$/.test(protocol)
    ? `${protocol}//${host}`
    : /^(ssh|git):$/.test(protocol) && `https://${hostname}`;
  return site && hostname.includes(".") ? site + pathname.replace(/(\.git)?\/?$/, "") : undefined;
}

export function codeAddress(): string | undefined {
  const { repository } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
  if (repository) return publicAddress(String(repository.url ?? repository));
  // A package recorded it when it was packed.
  if (!isCheckout()) return publicAddress(readIfPresent(join(packageRoot, "dist/address"))?.toString() ?? "");
  if (!existsSync(join(packageRoot, ".git"))) return undefined;
  return publicAddress(shell({ cwd: packageRoot })({ sync: true })`git config --get remote.origin.url`.stdout);
}
