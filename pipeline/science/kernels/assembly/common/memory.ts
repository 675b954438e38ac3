// A bump allocator. A count that needs more than 4 GiB traps, and the callers' size limits keep clear of that.

let top: usize = 65536; // The first page is for fixed scratch.
let lastByte: usize = 0;

function grow(end: usize): void {
  const missing = i32(end >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(max(missing, 256)) < 0) unreachable();
  lastByte = (usize(memory.size()) << 16) - 1;
}

/** Makes sure that the bytes below `end` exist. @inline */
export function reach(end: usize): void {
  if (end > lastByte) grow(end);
}

/** Zeroed bytes, aligned for vectors. */
export function allocate(bytes: usize): usize {
  const start = top;
  claimUpTo(top + bytes);
  reach(top);
  memory.fill(start, 0, bytes);
  return start;
}

/** Keeps what was written from the mark up to `end`. */
export function claimUpTo(end: usize): void {
  top = (end + 63) & ~63;
}

export function mark(): usize {
  return top;
}

/** Frees all that was allocated since `marked`. */
export function release(marked: usize): void {
  top = marked;
}
