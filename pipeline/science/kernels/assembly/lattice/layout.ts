// Every region has a fixed address, which keeps base pointers out of the hot loops' registers.
// Regions are spaced for the largest board; a smaller one touches only O(N) of their pages.
// A site is column << 16 | row.

const MAX_SIZE: u32 = 65536;
const MAX_QUEENS: u32 = 4 * MAX_SIZE;
/** Keeps the starts of the regions out of each other's cache sets. */
const STAGGER: u32 = 1216;

// Scalars. The first page belongs to the compiler's own tables.
export const GENERATOR: usize = 65536; // 8 × v128
export const SIZE: usize = GENERATOR + 128; // u32
export const QUEEN_COUNT: usize = SIZE + 4; // u32
export const ENERGY: usize = QUEEN_COUNT + 4; // i32
export const ENERGY_SHIFT: usize = ENERGY + 4; // i32
export const BUCKET_MASK: usize = ENERGY_SHIFT + 4; // u32
export const NEXT_QUEEN: usize = BUCKET_MASK + 4; // u32
export const SPARE_CURSOR: usize = NEXT_QUEEN + 4; // u32
export const NEXT_DRAW: usize = SPARE_CURSOR + 4; // u32
export const EMPTY_COUNT: usize = NEXT_DRAW + 4; // u32 for rows, u32 for columns
export const CLASS_COUNT: usize = EMPTY_COUNT + 8; // 3 × u32
export const BOLTZMANN: usize = CLASS_COUNT + 16; // f64: x = exp(−1/T)
export const TALLY: usize = BOLTZMANN + 8; // f64: ΣE, ΣE², accepted moves

export const HISTOGRAM_LEVELS: u32 = 32;
export const HISTOGRAM: usize = GENERATOR + 256; // f64 for each level
export const PAIR_WEIGHTS: usize = HISTOGRAM + 8 * HISTOGRAM_LEVELS; // f64 for each of nine classes

/** Attempts in one batch of random words. */
export const BATCH: u32 = 128;
export const WORD_BYTES: u32 = 20 * BATCH;
export const WORDS: usize = PAIR_WEIGHTS + 128; // 5 × u32 for each attempt
export const WORD_CURSOR: usize = WORDS + WORD_BYTES; // u32
export const RISES: usize = WORD_CURSOR + 32; // i32 for each attempt
export const SPARE_BYTES: u32 = 512;
export const SPARE_WORDS: usize = RISES + 4 * BATCH + 16;
export const DRAWS_BYTES: u32 = 2560;
export const DRAWS: usize = SPARE_WORDS + SPARE_BYTES;

/** Four lines of at most 255 queens. A board has no more rows than that, or at most four queens a row on average. */
export const MAX_RISE: i32 = 1024;
export const THRESHOLDS: usize = DRAWS + DRAWS_BYTES; // u32 for each ΔE in ±MAX_RISE

// All 6N − 2 lines share one index space.
export const FIRST_COLUMN: u32 = MAX_SIZE + STAGGER;
export const MAIN_DIAGONAL: u32 = FIRST_COLUMN + 2 * MAX_SIZE + STAGGER;
export const FIRST_ANTIDIAGONAL: u32 = MAIN_DIAGONAL + MAX_SIZE + STAGGER;
const LINES: u32 = FIRST_ANTIDIAGONAL + 2 * MAX_SIZE + STAGGER;

// Two functions of a line's count, as tables of u8.
export const IS_ONE: usize = THRESHOLDS + 8 * MAX_RISE;
export const BEYOND_TWO: usize = IS_ONE + 256;

export const COUNTS: usize = BEYOND_TWO + 256; // u8 for each line
export const QUEENS: usize = COUNTS + LINES; // u32 site for each queen
export const SLOTS: usize = QUEENS + 4 * MAX_QUEENS + STAGGER; // u32 offset into BUCKETS for each queen
export const BUCKETS: usize = SLOTS + 4 * MAX_QUEENS + STAGGER; // 8 × u16 for each bucket
export const SMALL_SIZE: u32 = 256;
export const SMALL_BOARD: usize = BUCKETS + 16 * MAX_QUEENS + STAGGER; // u8 for each site
export const LINE_ORDER: usize = SMALL_BOARD + SMALL_SIZE * SMALL_SIZE + STAGGER; // u16 for each row and column
export const LINE_RANK: usize = LINE_ORDER + 4 * FIRST_COLUMN; // u16, the inverse
export const ANY_LINE_THRESHOLDS: usize = LINE_RANK + 4 * FIRST_COLUMN; // u32 for each number of empty lines
export const LINE_HEADS: usize = ANY_LINE_THRESHOLDS + 4 * FIRST_COLUMN; // u32 link for each line
export const LINKS: usize = LINE_HEADS + 4 * LINES; // 4 × u32 for each queen
export const CONFLICTS: usize = LINKS + 16 * MAX_QUEENS + STAGGER; // u16 for each queen
export const CLASS_RANK: usize = CONFLICTS + 2 * MAX_QUEENS + STAGGER; // u32 for each queen
export const CLASS_STRIDE: u32 = 4 * MAX_QUEENS + STAGGER;
export const CLASS_MEMBERS: usize = CLASS_RANK + CLASS_STRIDE; // u32 for each queen, three times
const END: usize = CLASS_MEMBERS + 3 * CLASS_STRIDE;

memory.grow(i32(END >> 16) + 1 - memory.size());
