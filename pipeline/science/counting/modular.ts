// Linear algebra modulo a prime, where rank is exact and needs no cutoff.

/** The largest prime below 2²⁶, so that products stay exact in a double. */
export const PRIME = 67108859;

export type SparseVector = [index: number, value: number][];

export function reduce(value: number): number {
  return value - Math.floor(value / PRIME) * PRIME;
}

/** By Fermat's little theorem. */
function inverse(value: number): number {
  let result = 1;
  for (let exponent = PRIME - 2, power = value; exponent > 0; exponent >>= 1, power = reduce(power * power)) {
    if (exponent & 1) result = reduce(result * power);
  }
  return result;
}

/** A basis of the vectors' span, and each vector's coefficients in it, by Gaussian elimination. */
export function factorize(
  vectors: SparseVector[],
  length: number,
): { basis: SparseVector[]; coefficients: SparseVector[] } {
  const basis: SparseVector[] = [];
  const leadingAt = new Int32Array(length).fill(-1);
  const work = new Float64Array(length);
  const coefficients = vectors.map((vector) => {
    const found: SparseVector = [];
    for (const [index, value] of vector) work[index] = reduce(work[index] + value);
    for (let index = 0; index < length; index++) {
      const lead = work[index];
      if (lead === 0) continue;
      if (leadingAt[index] < 0) {
        const scale = inverse(lead);
        const member: SparseVector = [];
        for (let at = index; at < length; at++) if (work[at] !== 0) member.push([at, reduce(work[at] * scale)]);
        leadingAt[index] = basis.push(member) - 1;
      }
      found.push([leadingAt[index], lead]);
      for (const [at, value] of basis[leadingAt[index]]) work[at] = reduce(work[at] - lead * value);
    }
    return found;
  });
  return { basis, coefficients };
}
