/** Each is twice as fine as the one before. */
export const MESHES = [16, 32, 64, 128];

/** Richardson's extrapolation in 1/n² (Phil. Trans. R. Soc. A 226, 299, 1927). The error is the change that the finest mesh made. */
export function extrapolate<Item>(
  onMeshes: Item[],
  pick: (item: Item) => number,
  floor = 0,
): { value: number; error: number } {
  const limit = (column: number[], factor = 4): number => {
    const next = column.slice(1).map((fine, i) => fine + (fine - column[i]) / (factor - 1));
    return column.length === 1 ? column[0] : limit(next, 4 * factor);
  };
  const values = onMeshes.map(pick);
  const value = limit(values);
  return { value, error: Math.abs(value - limit(values.slice(0, -1))) + floor * Math.abs(value) };
}
