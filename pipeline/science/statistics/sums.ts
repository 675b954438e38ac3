export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Σ term(item). */
export function sumOf<Item>(items: readonly Item[], term: (item: Item, index: number) => number): number {
  return sum(items.map(term));
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** With Bessel's correction. NaN for a single value. */
export function sampleVariance(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) * (value - centre))) / (values.length - 1);
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

/** Sums runs of neighbours, to leave `count` values. `count` must divide the length. */
export function mergeBins(values: readonly number[], count: number): number[] {
  const width = values.length / count;
  return Array.from({ length: count }, (_, bin) => sum(values.slice(bin * width, (bin + 1) * width)));
}

/** first, first + 1, …, last. */
export function range(first: number, last: number): number[] {
  const values: number[] = [];
  for (let i = 0; i <= last - first; i++) values.push(first + i);
  return values;
}
