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

/** The authors' eight columns in order: the name that we write, and then the others that we read, best first. */
export const COLUMNS = {
  temperature: ["T", "temp", "temperature", "T/J"],
  energy: ENERGY,
  energyError: errorsOf(ENERGY),
  specificHeat: SPECIFIC_HEAT,
  specificHeatError: errorsOf(SPECIFIC_HEAT),
  acceptance: ["accept_rate", "acceptance", "acceptance_rate", "acc_rate", "accept", "acc"],
  totalEnergy: ["E_total", "total_energy", "E_tot"],
  tau: ["tau_int", "tau", "tau_E"],
};
export type Column = keyof typeof COLUMNS;
export const COLUMN_ORDER = Object.keys(COLUMNS) as Column[];
export const COLUMN_NAMES = COLUMN_ORDER.map((column) => COLUMNS[column][0]);
export const REQUIRED_COLUMNS = COLUMN_ORDER.slice(0, 5);

/** The column in each place of a row. Undefined for a place that is ignored. */
export type Layout = (Column | undefined)[];

const plain = (name: string): string => name.toLowerCase().replaceAll(/[^a-z]/g, "");
const KNOWN = new Map(
  COLUMN_ORDER.flatMap((column) => COLUMNS[column].map((name, rank) => [plain(name), { column, rank }] as const)),
);

/** Where two names mean one column, the better one takes it. */
export function layoutOf(names: string[]): Layout {
  const meanings = names.map((name) => KNOWN.get(plain(name)));
  return meanings.map((own) =>
    meanings.some((other) => own && other?.column === own.column && other.rank < own.rank) ? undefined : own?.column,
  );
}
