// One xoshiro256++ generator (Blackman and Vigna, ACM Trans. Math. Softw. 47, 36, 2021). A step takes
// one draw and much other work, so the four generators of the lattice kernel would gain nothing here.

/** 4 × u64. */
export const GENERATOR: usize = memory.data(32, 16);

/** Uniform on [0, 1), with 53 bits. @inline */
export function drawUniform(): f64 {
  const s0 = load<u64>(GENERATOR);
  const s1 = load<u64>(GENERATOR, 8);
  const s02 = s0 ^ load<u64>(GENERATOR, 16);
  const s3 = load<u64>(GENERATOR, 24);
  store<u64>(GENERATOR, s0 ^ s1 ^ s3);
  store<u64>(GENERATOR, s1 ^ s02, 8);
  store<u64>(GENERATOR, s02 ^ (s1 << 17), 16);
  store<u64>(GENERATOR, rotl<u64>(s1 ^ s3, 45), 24);
  return f64(i64((rotl<u64>(s0 + s3, 23) + s0) >> 11)) * (1.0 / 9007199254740992.0);
}
