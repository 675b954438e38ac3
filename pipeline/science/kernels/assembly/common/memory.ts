// A bump allocator. A count that needs more than 4 GiB traps, and the callers' size limits keep clear of that.

let top: usize = 65536; // The first page is for fixed scratch.

/** Makes sure that the bytes below `end` exist. */
export function reach(end: usize): void {
  const missing = i32(end >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(max(missing, 256)) < 0) unreachable();
}

/** Zeroed bytes, aligned for vectors. */
export function allocate(bytes: usize): usize {
  const start = top;
  top = (top + bytes + 63) & ~63;
  reach(top);
  memory.fill(start, 0, bytes);
  return start;
}

export function mark(): usize {
  return top;
}

/** Frees all that was allocated since `marked`. */
export function release(marked: usize): void {
  top = marked;
}
