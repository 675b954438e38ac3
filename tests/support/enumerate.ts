// Independent truth for small boards: every placement, with nothing shared with the product.

const attack = (a, b, n) => {
  const [rows, columns] = [Math.floor(a / n) - Math.floor(b / n), (a % n) - (b % n)];
  return rows === 0 || columns === 0 || Math.abs(rows) === Math.abs(columns) ? 1 : 0;
};

export const conflicts = (site, others, n) => others.reduce((total, other) => total + attack(site, other, n), 0);

export function* placements(n, queens, first = 0, sites = [], energy = 0) {
  if (sites.length === queens) yield { sites, energy };
  else
    for (let site = first; site < n * n; site++)
      yield* placements(n, queens, site + 1, [...sites, site], energy + conflicts(site, sites, n));
}

/** A function of temperature that gives E and Cv for each queen, and the acceptance of the paper's chain. */
export function exactChain(n, queens) {
  const moves = new Map();
  const taken = new Map();
  for (const { sites, energy } of placements(n, queens)) {
    taken.set(energy, (taken.get(energy) ?? 0) + 1);
    for (const site of sites) {
      const others = sites.filter((other) => other !== site);
      const left = conflicts(site, others, n);
      for (let to = 0; to < n * n; to++) {
        if (sites.includes(to)) continue;
        // Weight × acceptance is the weight of the higher of the two states.
        const higher = energy + Math.max(0, conflicts(to, others, n) - left);
        moves.set(higher, (moves.get(higher) ?? 0) + 1);
      }
    }
  }
  return (temperature) => {
    const total = (levels, power) =>
      [...levels].reduce((sum, [energy, count]) => sum + count * energy ** power * Math.exp(-energy / temperature), 0);
    const mean = total(taken, 1) / total(taken, 0);
    return {
      energy: mean / queens,
      specificHeat: (total(taken, 2) / total(taken, 0) - mean ** 2) / temperature ** 2 / queens,
      acceptance: total(moves, 0) / total(taken, 0) / (queens * (n * n - queens)),
    };
  };
}
