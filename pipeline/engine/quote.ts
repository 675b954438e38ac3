/** The word as a POSIX shell must be given it. The site uses this file too, so it imports nothing. */
export function quoteWord(word: string): string {
  return /^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
