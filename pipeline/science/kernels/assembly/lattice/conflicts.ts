// Each queen's number of conflicts, and the queens in three classes: 0, 1, and 2 or more.
// Each line keeps a linked list of its queens, so that a move finds the few that it affects.
// A link is 4 × queen + direction + 1, and 0 ends a list.
import { columnOf, rowOf, siteOf } from "./board";
import {
  CLASS_COUNT,
  CLASS_MEMBERS,
  CLASS_RANK,
  CLASS_STRIDE,
  CONFLICTS,
  FIRST_ANTIDIAGONAL,
  FIRST_COLUMN,
  LINE_HEADS,
  LINKS,
  MAIN_DIAGONAL,
  QUEEN_COUNT,
  SIZE,
} from "./layout";

/** @inline */
export function classSize(kind: u32): u32 {
  return load<u32>(kind << 2, CLASS_COUNT);
}

/** @inline */
export function classMember(kind: u32, rank: u32): u32 {
  return load<u32>(kind * CLASS_STRIDE + (rank << 2), CLASS_MEMBERS);
}

/** @inline */
function conflictsOf(queen: u32): u32 {
  return load<u16>(queen << 1, CONFLICTS);
}

/** @inline */
function setMember(kind: u32, rank: u32, queen: u32): void {
  store<u32>(kind * CLASS_STRIDE + (rank << 2), queen, CLASS_MEMBERS);
  store<u32>(queen << 2, rank, CLASS_RANK);
}

/** @inline */
function setConflicts(queen: u32, conflicts: u32): void {
  const before = min<u32>(conflictsOf(queen), 2);
  const after = min<u32>(conflicts, 2);
  store<u16>(queen << 1, conflicts, CONFLICTS);
  const last = classSize(before) - 1;
  setMember(before, load<u32>(queen << 2, CLASS_RANK), classMember(before, last));
  store<u32>(before << 2, last, CLASS_COUNT);
  setMember(after, classSize(after), queen);
  store<u32>(after << 2, classSize(after) + 1, CLASS_COUNT);
}

/** Returns how many queens were there. @inline */
function joinLine(line: u32, link: u32): u32 {
  const head = load<u32>(line << 2, LINE_HEADS);
  let others: u32 = 0;
  for (let other = head; other !== 0; other = load<u32>(other << 2, LINKS)) {
    setConflicts((other - 1) >> 2, conflictsOf((other - 1) >> 2) + 1);
    others++;
  }
  store<u32>(link << 2, head, LINKS);
  store<u32>(line << 2, link, LINE_HEADS);
  return others;
}

/** @inline */
function leaveLine(line: u32, link: u32): void {
  let pointer: usize = LINE_HEADS + (line << 2);
  for (let other = load<u32>(pointer); other !== 0; other = load<u32>(pointer)) {
    if (other === link) {
      store<u32>(pointer, load<u32>(link << 2, LINKS));
    } else {
      setConflicts((other - 1) >> 2, conflictsOf((other - 1) >> 2) - 1);
      pointer = LINKS + (other << 2);
    }
  }
}

export function joinLines(queen: u32, site: u32): void {
  const row = rowOf(site);
  const column = columnOf(site);
  const link = (queen << 2) + 1;
  const straight = joinLine(row, link) + joinLine(FIRST_COLUMN + column, link + 1);
  const slanted =
    joinLine(MAIN_DIAGONAL + row - column, link + 2) + joinLine(FIRST_ANTIDIAGONAL + row + column, link + 3);
  setConflicts(queen, straight + slanted);
}

export function leaveLines(queen: u32, site: u32): void {
  const row = rowOf(site);
  const column = columnOf(site);
  const link = (queen << 2) + 1;
  leaveLine(row, link);
  leaveLine(FIRST_COLUMN + column, link + 1);
  leaveLine(MAIN_DIAGONAL + row - column, link + 2);
  leaveLine(FIRST_ANTIDIAGONAL + row + column, link + 3);
}

export function classifyQueens(): void {
  const size = load<u32>(SIZE);
  const queens = load<u32>(QUEEN_COUNT);
  memory.fill(LINE_HEADS, 0, size << 2);
  memory.fill(LINE_HEADS + (FIRST_COLUMN << 2), 0, size << 2);
  memory.fill(LINE_HEADS + ((MAIN_DIAGONAL - size) << 2), 0, size << 3);
  memory.fill(LINE_HEADS + (FIRST_ANTIDIAGONAL << 2), 0, size << 3);
  memory.fill(CONFLICTS, 0, queens << 1);
  memory.fill(CLASS_COUNT, 0, 12);
  store<u32>(CLASS_COUNT, queens);
  for (let queen: u32 = 0; queen < queens; queen++) setMember(0, queen, queen);
  for (let queen: u32 = 0; queen < queens; queen++) joinLines(queen, siteOf(queen));
}
