// Every placement of N ≤ 8 queens, tallied by energy. The caller lists the sites in some order and
// says which attack which; this counts the placements that hold the first site.

const SITES: u32 = 64;
export const LEVELS: u32 = 32;
/** u8 for each pair of sites: 1 if they attack each other. */
export const ATTACKS: usize = 1024;
/** u8 for each depth and site: the queens so far that attack it. */
const THREATS: usize = ATTACKS + SITES * SITES;
/** u64 for each number of queens on the leading sites, and each energy. */
export const PLACEMENTS: usize = THREATS + 9 * SITES;

memory.grow(1);

let siteCount: u32 = 0;
let leadingSites: u32 = 0;

/** @inline */
function tally(leading: u32, energy: u32): void {
  const at = (leading * LEVELS + energy) << 3;
  store<u64>(at, load<u64>(at, PLACEMENTS) + 1, PLACEMENTS);
}

function place(site: u32, left: u32, leading: u32, energy: u32): void {
  const threats = left * SITES;
  for (let part: u32 = 0; part < SITES; part += 16) {
    v128.store(
      threats + part,
      i8x16.add(v128.load(threats + SITES + part, THREATS), v128.load(site * SITES + part, ATTACKS)),
      THREATS,
    );
  }
  const end = siteCount;
  const split = leadingSites;
  if (left === 1) {
    for (let next = site + 1; next < end; next++)
      tally(leading + u32(next < split), energy + load<u8>(threats + next, THREATS));
    return;
  }
  for (let next = site + 1; next + left <= end; next++) {
    place(next, left - 1, leading + u32(next < split), energy + load<u8>(threats + next, THREATS));
  }
}

/** For two queens or more. Call it once on a fresh instance. */
export function enumerate(queens: u32, sites: u32, leading: u32): void {
  siteCount = sites;
  leadingSites = leading;
  place(0, queens - 1, 1, 0);
}
