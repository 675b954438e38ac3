// The conclusions of the paper's abstract, each judged by its claims, and the paragraph that sums them up.
import type { Claim, Report, Verdict } from "../../../schemas/source/claims.ts";
import type { Paper, Reference } from "../../../schemas/source/reference.ts";
import { formatList } from "../../files/numbers.ts";
import { CAUSES } from "./question.ts";

/** A conclusion takes the first of these verdicts that any of its claims has. */
const PRECEDENCE: Verdict[] = ["differs", "inconclusive", "not tested", "reproduced"];

function abstractOf({ text }: Paper): [id: string, statement: string, claims: string[]][] {
  const ofPeak = ["peak-height", "peak-temperature"];
  return [
    ["hierarchy", "the diagonals cost each queen a fixed entropy", ["diagonal-cost"]],
    ["hot", "a hot board's energy tends to $5/3$ for each queen", ["hot-energy", "five-thirds"]],
    ["universal", "the specific heat converges to one function", ["limit-curve"]],
    ["no-transition", "its peak stays finite, so there is no phase transition", ["no-divergence", ...ofPeak]],
    ["integration", "integrating it recovers the Simkin constant", ["thermodynamic-route", "gamma-1024"]],
    [
      "closeness",
      `$N = 1024$ already gives $\\gamma$ to about ${text.percentOffAt1024.toFixed(1)}%`,
      ["gamma-1024-close"],
    ],
    [
      "network",
      `a tensor with ${text.nonzeroElements} nonzero elements counts the solutions`,
      ["nonzero-elements", "count-8", "count-16"],
    ],
  ];
}

/** Tells an open claim which profile decides it. The budget of `standard` is set for the conclusions alone. */
export function withRemedy(claim: Claim, { paper, known }: Reference): Claim {
  if (claim.verdict === "reproduced" || claim.verdict === "differs") return claim;
  const isMain = abstractOf(paper).some(([, , members]) => members.includes(claim.id));
  const [decidedBy, remedy] = known.openClaims.includes(claim.id)
    ? [[], "Even our published run, of the profile full, leaves it open."]
    : isMain
      ? [["standard", "full"], "The profile standard decides it on almost every seed, and so does full."]
      : [["full"], "The profile full decides it, as in our published run."];
  return { ...claim, note: `${claim.note} ${remedy}`, decidedBy };
}

function conclusionsOf(claims: Claim[], paper: Paper): Report["conclusions"] {
  return abstractOf(paper).map(([id, statement, members]) => {
    const verdicts = claims.filter((claim) => members.includes(claim.id)).map(({ verdict }) => verdict);
    const verdict = PRECEDENCE.find((each) => verdicts.includes(each)) as Verdict;
    const partlyTested = verdict === "not tested" && verdicts.includes("reproduced");
    return { id, statement, claims: members, verdict: partlyTested ? "inconclusive" : verdict };
  });
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function openingOf(conclusions: Report["conclusions"], claims: Claim[]): string {
  const having = (...verdicts: Verdict[]) => conclusions.filter(({ verdict }) => verdicts.includes(verdict));
  const [held, failed, open] = [having("reproduced"), having("differs"), having("inconclusive", "not tested")];
  const differing = claims.filter(({ verdict }) => verdict === "differs");
  const causesOf = (among: Claim[]) => [...new Set(among.map(({ cause }) => cause as keyof typeof CAUSES))];
  const inMain = ({ id }: Claim): boolean => conclusions.some((conclusion) => conclusion.claims.includes(id));
  const mainCauses = causesOf(differing.filter(inMain));
  // One high value takes nothing from the method or the physics. Any other difference in a conclusion does.
  const lead = mainCauses.some((cause) => cause !== "fluctuation")
    ? "The paper's conclusions do not all hold in this run."
    : open.length > 0
      ? "This run cannot decide all of the paper's conclusions."
      : failed.length > 0
        ? "The paper's physics and its method hold."
        : "The paper's conclusions hold.";
  const lower = (title: string): string => title[0].toLowerCase() + title.slice(1);
  const details = differing.filter((claim) => !inMain(claim));
  const unexplained = details.filter(({ cause }) => cause === "unexplained").length;
  const known = causesOf(details).filter((cause) => cause !== "unexplained").length;
  return [
    lead,
    `Of the ${conclusions.length} conclusions of its abstract, this run reproduces ${held.length}${open.length > 0 ? ` and leaves ${open.length} open` : ""}.`,
    failed.length > 0 &&
      `It does not find ${formatList(failed.map(({ statement }) => `that ${statement}`))}; ${mainCauses.includes("unexplained") ? "we cannot explain that" : `we trace that to ${formatList(mainCauses.map((cause) => lower(CAUSES[cause])))}`}.`,
    details.length > 0 &&
      `It also differs on ${plural(details.length, "detail")}, ${formatList([known > 0 && `from ${plural(known, "known cause")}`, unexplained > 0 && `${unexplained} of them unexplained`].filter((part) => part !== false))}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function sumUp(claims: Claim[], paper: Paper): Pick<Report, "opening" | "conclusions" | "causes"> {
  const conclusions = conclusionsOf(claims, paper);
  const causes = Object.entries(CAUSES)
    .map(([id, title]) => ({ id, title, claims: claims.filter(({ cause }) => cause === id).map((claim) => claim.id) }))
    .filter((cause) => cause.claims.length > 0);
  return { opening: openingOf(conclusions, claims), conclusions, causes };
}
