// The fixed scratch of counting by colours. It ends within the first page, where the allocator starts.

/** Bit sets are whole strides, which the inner loop takes at once. */
export const STRIDE: u32 = 64;
export const MOST_SETS: u32 = 1 << 11;

// A stride each. ONES and TWOS are the low digits of a count for each bit; its fours are added up by byte.
export const TOTALS: usize = 1024; // u16 for each lane
export const ONES: usize = TOTALS + STRIDE;
export const TWOS: usize = ONES + STRIDE;
export const FOURS: usize = TWOS + STRIDE;
export const NO_BITS: usize = FOURS + STRIDE;

// Each is there for the even columns, and then for the odd ones. A kept set of white columns has a rank, from 1.
export const WHITE_RANKS: usize = NO_BITS + STRIDE; // u16 for each set
export const BLACK_RANKS: usize = WHITE_RANKS + 4 * MOST_SETS; // the same, by the columns that the set leaves free
export const TIES: usize = BLACK_RANKS + 4 * MOST_SETS; // u8 for each rank
export const COPIES: usize = TIES + 2 * MOST_SETS; // u8 for each rank
export const KEPT: usize = COPIES + 2 * MOST_SETS; // u32

export const SHARES: usize = KEPT + 8; // u8 for each number of ties
export const MIRRORED: usize = SHARES + 16; // u16 for each set of columns
