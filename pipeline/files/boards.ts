// Boards as text, JSON, CSV or NumPy's format. Each is written board by board, so that memory does not grow.
import type { Board } from "../science/sampling/placement.ts";

const LARGEST_DRAWN = 40;

/** A small board as a picture, and a large one as its sites. */
export function boardText({ n, sites }: Pick<Board, "n" | "sites">): string {
  if (n > LARGEST_DRAWN) return sites.map((site) => site.join(" ")).join("\n");
  const squares = Array.from({ length: n }, () => new Array<string>(n).fill("."));
  for (const [row, column] of sites) squares[row][column] = "Q";
  return squares.map((row) => row.join(" ")).join("\n");
}

export interface Shape {
  n: number;
  queens: number;
  count: number;
}

interface Format {
  start?(shape: Shape): string | Uint8Array;
  board(board: Board, index: number): string | Uint8Array;
  end?: string;
}

/** Version 1.0 of the format: a signature, the header's length, and a header that ends on a multiple of 64 bytes. */
function npyHeader({ count, queens }: Shape): Uint8Array {
  const header = `{'descr': '<i4', 'fortran_order': False, 'shape': (${count}, ${queens}, 2), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(0x75)}\n`, "latin1");
}

export const BOARD_FORMATS = {
  text: {
    board: (board, index) =>
      `${index > 0 ? "\n" : ""}# E = ${board.energy}${board.n > LARGEST_DRAWN ? "; each queen's row and column, from 0" : ""}\n${boardText(board)}\n`,
  },
  json: {
    start: ({ n }) => `{"n": ${n}, "boards": [\n`,
    board: (board, index) => `${index > 0 ? ",\n" : ""}${JSON.stringify(board)}`,
    end: "\n]}\n",
  },
  csv: {
    start: () => "board,sweep,energy,row,column\n",
    board: ({ sites, sweep, energy }, index) => sites.map((site) => `${index},${sweep},${energy},${site}\n`).join(""),
  },
  // Signed and wide, so that a user's row − column does not wrap.
  npy: { start: npyHeader, board: ({ sites }) => new Uint8Array(Int32Array.from(sites.flat()).buffer) },
} satisfies Record<string, Format>;
export type BoardFormat = keyof typeof BOARD_FORMATS;

/** Nothing is written before the first board, so a chain that fails leaves no half of a document. */
export async function* encodeBoards(
  boards: AsyncIterable<Board>,
  name: BoardFormat,
  shape: Shape,
): AsyncGenerator<string | Uint8Array> {
  const format: Format = BOARD_FORMATS[name];
  let index = 0;
  for await (const board of boards) {
    if (index === 0 && format.start) yield format.start(shape);
    yield format.board(board, index++);
  }
  if (format.end) yield format.end;
}
