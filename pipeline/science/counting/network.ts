// The reference contraction of the paper's Eq. (17), site by site. It works for any tensor and boundary vectors.
// The frontier maps the values of all open legs, packed into one integer, to an amplitude.
import { range } from "../statistics/sums.ts";
import { CHANNELS, type Channel, type Network, STEPS } from "./tensors.ts";

type Frontier = Map<bigint, bigint>;

/** The bit that holds the line's signal. Physical legs take the bits from 5N on. */
function lineBit(channel: Channel, row: number, column: number, size: number): bigint {
  const place = { row: 0, column: 1 + column, falling: 2 * size + column - row, rising: 3 * size + row + column }[
    channel
  ];
  return 1n << BigInt(place);
}

function absorbSite(
  frontier: Frontier,
  { elements, start, end }: Network,
  row: number,
  column: number,
  size: number,
): Frontier {
  const onBoard = (r: number, c: number): boolean => r >= 0 && r < size && c >= 0 && c < size;
  // A leg that leaves the board meets its boundary vector, and takes no bit.
  const transitions = elements.map((element) => {
    let [into, out, weight] = [
      0n,
      BigInt(element.occupied ?? 0) << BigInt(5 * size + row * size + column),
      element.value,
    ];
    for (const channel of CHANNELS) {
      const [down, right] = STEPS[channel];
      const [signalIn, signalOut] = element[channel];
      const bit = lineBit(channel, row, column, size);
      if (onBoard(row - down, column - right)) into += BigInt(signalIn) * bit;
      else weight *= start[signalIn];
      if (onBoard(row + down, column + right)) out += BigInt(signalOut) * bit;
      else weight *= end[channel][signalOut];
    }
    return { into, out, weight: BigInt(weight) };
  });
  const legs = CHANNELS.reduce((mask, channel) => mask | lineBit(channel, row, column, size), 0n);
  const matching = new Map(
    transitions.map(({ into }) => [into, transitions.filter((other) => other.into === into && other.weight !== 0n)]),
  );
  const next: Frontier = new Map();
  for (const [state, amplitude] of frontier) {
    for (const { into, out, weight } of matching.get(state & legs) ?? []) {
      const target = state - into + out;
      next.set(target, (next.get(target) ?? 0n) + amplitude * weight);
    }
  }
  return next;
}

function contractSites(network: Network, size: number, report: (fraction: number) => void): Frontier {
  let frontier: Frontier = new Map([[0n, 1n]]);
  for (let site = 0; site < size * size; site++) {
    frontier = absorbSite(frontier, network, Math.floor(site / size), site % size, size);
    report(site / size / size);
  }
  return frontier;
}

export function contract(network: Network, size: number, report: (fraction: number) => void = () => {}): bigint {
  return [...contractSites(network, size, report).values()].reduce((total, amplitude) => total + amplitude, 0n);
}

/** With physical legs left open: the configurations of nonzero amplitude, each as its occupied sites in order. */
export function configurations(network: Network, size: number): number[][] {
  const states = [...contractSites(network, size, () => {}).keys()];
  return states.map((state) => range(0, size * size - 1).filter((site) => (state >> BigInt(5 * size + site)) & 1n));
}
