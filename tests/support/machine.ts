import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { which } from "zx";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const find = (command) => which.sync(command, { nothrow: true });

/** False on Windows, which has no sh, signals, modes or user ids, and gives symbolic links only to administrators. */
export const posix = process.platform !== "win32";

export const chromium =
  process.env.CHROMIUM ??
  ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"].map(find).find(Boolean);
export const hasSlurm = process.getuid?.() === 0 && ["slurmctld", "slurmd", "munged", "sbatch"].every(find);
export const hasLatex = Boolean(find("pdflatex"));
export const hasRevtex =
  hasLatex && ["revtex4-2.cls", "siunitx.sty"].every((name) => spawnSync("kpsewhich", [name]).status === 0);
export const hasPoppler = Boolean(find("pdftotext"));
export const hasWine = process.arch === "x64" && Boolean(find("wine"));
const HAS_LIBRARIES = "import importlib.util as u; assert u.find_spec('pandas') and u.find_spec('matplotlib')";

const authorsFolder = process.env.QUEENS_AUTHORS_DATA ?? join(root, "../shared/authors-data");
export const authorsData = existsSync(authorsFolder) ? authorsFolder : undefined;

/** The system's own comes first, since a package manager puts the libraries there. */
export const python = ["/usr/bin/python3", "python3"].find(
  (program) => spawnSync(program, ["-c", HAS_LIBRARIES]).status === 0,
);
