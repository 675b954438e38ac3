// Every source that our text names, as a link.

const ADDRESSES: [RegExp, (found: string) => string][] = [
  [/(?:doi:)?10\.\d{4,}\/[\w.-]*\w/, (doi) => `https://doi.org/${doi.replace("doi:", "")}`],
  [/arXiv:\d{4}\.\d{4,5}/, (name) => `https://arxiv.org/abs/${name.replace("arXiv:", "")}`],
  [/github\.com\/[\w./-]*\w/, (path) => `https://${path}`],
  [/OEIS A\d{6}/, (name) => `https://oeis.org/${name.replace("OEIS ", "")}`],
  [/Nobel, Agrawal and Boyd(?:, Optim\. Lett\. [\d, ]+\(\d+\))?/, () => "https://arxiv.org/abs/2112.03336"],
  [/Simkin(?= proved|’s theorem(?! \())/, () => "https://arxiv.org/abs/2107.13460"],
  [/Mejia(?!, preprints|’s profile)/, () => "report.html#on-references"],
  [/ColorSplit(?! \()/, () => "https://github.com/SergeyChere/colorsplit-nqueens"],
  [/pnqueens(?! \()/, () => "https://github.com/peterallenwebb/pnqueens"],
];
const ANY = new RegExp(ADDRESSES.map(([{ source }]) => `(${source})`).join("|"), "g");

/** Takes HTML with no tags. */
export function withLinks(text: string): string {
  return text.replaceAll(ANY, (found, ...groups) => {
    const [, addressOf] = ADDRESSES[groups.findIndex(Boolean)];
    return `<a href="${addressOf(found)}">${found}</a>`;
  });
}

const EXHIBIT = /\bTable (I{1,3})\b|\bFig(?:\.|ure) ([1-6])\b(?:\([ab]\))?/g;
/** A link may not stand in these, and nothing may change inside a tag. */
const MARKUP = /(<(a|svg|math|pre|code|script|button|summary)\b[\s\S]*?<\/\2>|<(?:"[^"]*"|[^>"])+>)|([^<]+)/g;

/** Makes a link of every table and figure of the paper that a page names. */
export function withExhibitLinks(html: string): string {
  const linked = (found: string, table?: string, figure?: string): string =>
    `<a href="paper.html#${table ? `table-${table.length}` : `fig-${figure}`}">${found}</a>`;
  return html.replaceAll(MARKUP, (_, markup, __, text) => markup ?? text.replaceAll(EXHIBIT, linked));
}
