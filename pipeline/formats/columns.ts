/** The authors' eight columns in order: the name that we write, and the others that we read. */
export const COLUMNS = {
  temperature: ["T", "temp", "temperature"],
  energy: ["E/N", "energy", "E_per_N"],
  energyError: ["err_E/N", "err_E", "E_err", "energy_error"],
  specificHeat: ["Cv/N", "Cv", "specific_heat", "Cv_per_N"],
  specificHeatError: ["err_Cv/N", "err_Cv", "Cv_err", "specific_heat_error"],
  acceptance: ["accept_rate", "acceptance", "acc"],
  totalEnergy: ["E_total", "total_energy"],
  tau: ["tau_int", "tau"],
};
export type Column = keyof typeof COLUMNS;
export const COLUMN_ORDER = Object.keys(COLUMNS) as Column[];
export const COLUMN_NAMES = COLUMN_ORDER.map((column) => COLUMNS[column][0]);

const plain = (name: string): string => name.toLowerCase().replaceAll(/[^a-z]/g, "");

export function columnNamed(name: string): Column | undefined {
  return COLUMN_ORDER.find((column) => COLUMNS[column].some((alias) => plain(alias) === plain(name)));
}
