// The names of a table's columns, and what they mean.

const errorsOf = (names: string[]): string[] =>
  names.flatMap((name) => [
    `err_${name}`,
    `${name}_err`,
    `error_${name}`,
    `${name}_error`,
    `sigma_${name}`,
    `d${name}`,
  ]);

// A name that says "for each queen" comes first, since a bare one beside it is likely the total.
const ENERGY = ["E/N", "E_per_N", "energy", "E"];
const SPECIFIC_HEAT = ["Cv/N", "Cv_per_N", "specific_heat", "Cv"];

/** The authors' eight columns in order, and two more. Each has the name that we write, and then others that we read, best first. */
export const COLUMNS = {
  temperature: ["T", "temp", "temperature", "T/J"],
  energy: ENERGY,
  energyError: errorsOf(ENERGY),
  specificHeat: SPECIFIC_HEAT,
  specificHeatError: errorsOf(SPECIFIC_HEAT),
  acceptance: ["accept_rate", "acceptance", "acceptance_rate", "acc_rate", "accept", "acc"],
  totalEnergy: ["E_total", "total_energy", "E_tot"],
  tau: ["tau_int", "tau", "tau_E"],
  beta: ["beta", "1/T", "J/T", "betaJ", "T^-1", "inverse_temperature", "inv_T"],
  size: ["N", "L", "Lx", "size"],
};
export type Column = keyof typeof COLUMNS;
export const AUTHORS_ORDER = Object.keys(COLUMNS).slice(0, 8) as Column[];
export const nameOf = (column: Column): string => COLUMNS[column][0];
export const COLUMN_NAMES = AUTHORS_ORDER.map(nameOf);
export const REQUIRED_COLUMNS = AUTHORS_ORDER.slice(0, 5);
export const ERROR_COLUMNS: Partial<Record<Column, Column>> = {
  energy: "energyError",
  specificHeat: "specificHeatError",
};

/** The column in each place of a row. Undefined for a place that is ignored. */
export type Layout = (Column | undefined)[];

const GREEK: Record<string, string> = {
  δ: "d",
  "∆": "d",
  delta: "d",
  σ: "sigma",
  β: "beta",
  τ: "tau",
  "²": "2",
  "⁻¹": "1",
};
/** Units that change no value, since J = k_B = 1. */
export const UNIT = /^[([]?(j|k_?b|j\/k_?b|1\/j|sweeps?|mcs|a\.?u\.?|-+|1)[)\]]?$/i;

/** Case and punctuation mean nothing. Digits do, as in E^2 and 1/T, and so does a per cent sign. */
function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/^\(?\d+[:.)]|±.*|[([]\d+[)\]]$/g, "")
    .replace(/[([][^)\]]*[)\]]$/, (unit) =>
      UNIT.test(unit) && !/^(err|error|sigma|σ|d)$/.test(name.slice(0, -unit.length)) ? "" : unit,
    )
    .replaceAll(/δ|∆|delta|σ|β|τ|²|⁻¹/g, (letter) => GREEK[letter])
    .replaceAll(/[^a-z\d%]/g, "");
}

const KNOWN = new Map(
  Object.entries(COLUMNS).flatMap(([column, names]) =>
    names.map((name, rank) => [plain(name), { column: column as Column, rank }] as const),
  ),
);
// T1 is more likely a first temperature than an inverse one, and a small n is likely a count of samples.
const meaningOf = (name: string) => (/^(T_?1|[nl])$/.test(name) ? undefined : KNOWN.get(plain(name)));

/** Where two names mean one column, the better one takes it. */
export function layoutOf(names: string[]): Layout {
  const meanings = names.map(meaningOf);
  return meanings.map((own) =>
    meanings.some((other) => own && other?.column === own.column && other.rank < own.rank) ? undefined : own?.column,
  );
}

/** Says which error was taken, where there were two to choose from, or where it is named after a column that is ignored. */
export function doubtfulErrors(names: string[]): string | undefined {
  const [layout, meanings] = [layoutOf(names), names.map(meaningOf)];
  const rivals = (column: Column): string[] => names.filter((_, at) => meanings[at]?.column === column && !layout[at]);
  const doubts = (Object.entries(ERROR_COLUMNS) as [Column, Column][]).flatMap(([value, error]) => {
    const [valueName, errorName] = [value, error].map((column) => names[layout.indexOf(column)]);
    const isOf = (name: string): boolean => errorsOf([name]).some((each) => plain(each) === plain(errorName ?? ""));
    const clashing = [
      ...rivals(error).filter(
        (name) => !rivals(value).some((other) => errorsOf([other]).map(plain).includes(plain(name))),
      ),
      ...rivals(value).filter(isOf),
    ];
    return clashing.length > 0
      ? [`"${errorName}" was taken as the error of "${valueName}", and "${clashing[0]}" was ignored`]
      : [];
  });
  return doubts.length > 0 ? `${doubts.join("; ")}; rename a column if that is wrong` : undefined;
}

/** What an unknown name says that its column holds, if that is not what its place would need. */
export function otherMeaning(name: string, column: Column): string | undefined {
  const words = name
    .replaceAll(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d%²]+/);
  const says = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (says(/%|^(pct|percent|rel|relative)/)) return "relative";
  if (says(/^var|²|^sq|^(e|cv?|err|sigma)?2$/)) return "a variance or a square";
  if (says(/^(ln|log)(10)?$|^1e\d|^x?10+$/)) return "on another scale";
  const other = column.startsWith("energy")
    ? /^(cv?|heat)$/
    : column.startsWith("specificHeat")
      ? /^(e|energy)$/
      : undefined;
  return other && says(other) ? "about another quantity" : undefined;
}
