// Bitmask backtracking with the mirror: the plain method, for comparison in the counting benchmarks.

function complete(free: u32, falling: u32, rising: u32): u64 {
  let options = free & ~(falling | rising);
  if ((free & (free - 1)) === 0) return u64(options !== 0);
  let solutions: u64 = 0;
  for (; options !== 0; options &= options - 1) {
    const queen = options & (0 - options);
    const nextFalling = (falling | queen) << 1;
    const nextRising = (rising | queen) >> 1;
    if (((free ^ queen) & ~(nextFalling | nextRising)) !== 0)
      solutions += complete(free ^ queen, nextFalling, nextRising);
  }
  return solutions;
}

/** For size ≥ 4. The first queen stays in the left half; if it is in the middle column, the second does. */
export function countByBacktracking(size: u32): u64 {
  const all = (u32(1) << size) - 1;
  const half = size >> 1;
  let solutions: u64 = 0;
  for (let first: u32 = 1; first < u32(1) << half; first <<= 1)
    solutions += complete(all ^ first, first << 1, first >> 1);
  if ((size & 1) === 0) return 2 * solutions;
  const middle = u32(1) << half;
  for (let second: u32 = 1; second < middle >> 1; second <<= 1) {
    solutions += complete(all ^ middle ^ second, (middle << 2) | (second << 1), (middle >> 2) | (second >> 1));
  }
  return 2 * solutions;
}
