import { gunzipSync } from "node:zlib";
import { InputError } from "../../errors.ts";
import { decodeText } from "../text.ts";
import { COLUMN_NAMES } from "./columns.ts";
import type { BoardRow } from "./points.ts";
import { readRows } from "./rows.ts";
import { type SizeClaim, scanTable } from "./scan.ts";

export const MOST_BYTES = 10_000_000;

function unpacked(bytes: Uint8Array, source: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `${source} unpacks to more than the limit of ${MOST_BYTES / 1e6} MB; check that it is the right file`
        : `${source} is a damaged gzip file (${(error as Error).message}); copy or pack it again`,
    );
  }
}

function settleSize(claims: SizeClaim[], source: string): SizeClaim {
  if (claims.length === 0)
    throw new InputError(
      `${source} does not say which board it is for; add a line "# N=64", put N64 in its name, or pass --size 64`,
    );
  const [{ size, by }] = claims;
  const other = claims.find((claim) => claim.size !== size);
  if (other)
    throw new InputError(
      `${source}: ${by} conflicts with ${other.by}; make them agree (only N queens on an N × N board can be analyzed)`,
    );
  if (!Number.isInteger(size) || size < 4 || size > 65536)
    throw new InputError(
      `${source}: ${by} is out of range; N must be from 4 to 65536, since smaller boards have no solution`,
    );
  return claims[0];
}

/**
 * The rows of a table in the authors' format. A row's N comes from the text above it, from a column, from `fileName`
 * or from `size`, and all that speak must agree. Whatever had to be assumed is told to `warn`.
 */
export function readFile(
  bytes: Uint8Array,
  source: string,
  fileName: string,
  size?: number,
  warn = (_line: string): void => {},
): BoardRow[] {
  const text = decodeText(unpacked(bytes, source), source, { asciiSuffices: true });
  if (/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(text) && /[}\]]$/.test(text.trimEnd()))
    throw new InputError(`${source} is JSON, not a table; name a .dat or .csv file, or the folder of a run`);
  const { blocks, papersChain, unended } = scanTable(text, source);
  const rows = blocks.flatMap((block) => readRows(block, source, warn));
  if (rows.length === 0)
    throw new InputError(`${source} has no rows of numbers; it needs the columns ${COLUMN_NAMES.join(", ")}`);
  if (unended)
    warn(
      `${source}, line ${unended}: the last line has no line end, so the file may be cut short; check its last number`,
    );
  const named = /(?<![a-z])[NL][=_-]?(\d+)/i.exec(fileName);
  return rows.map((row) => {
    const claims = [
      row.sizes,
      row.size === undefined ? [] : { size: row.size, by: `${row.size} in the column N on line ${row.line}` },
      named ? { size: Number(named[1]), by: `${named[0]} in the file's name` } : [],
      size === undefined ? [] : { size, by: `--size ${size}` },
    ];
    return { ...row, board: settleSize(claims.flat(), source), source, papersChain };
  });
}
