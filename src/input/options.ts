export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const DELIMITERS = ["comma", "semicolon", "tab", "pipe", "space"] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type Delimiter = (typeof DELIMITERS)[number];

/**
 * What a file cannot always show by itself. A job gives these under `data`, for all of its files, and `dartfolio data`
 * takes them as flags.
 */
export interface ReadOptions {
  /** How to read 03/04/2020 in a file whose other dates do not settle it. */
  readonly dateOrder?: DateOrder;
  /** How to read 1,234 in a file whose other numbers do not settle it. */
  readonly decimal?: DecimalMark;
  /** The code page of text files that are neither UTF-8 nor UTF-16, such as windows-1251 or shift_jis. */
  readonly encoding?: string;
  /** What parts the cells of a line in the price files. */
  readonly delimiter?: Delimiter;
  /** The sheet to read in a workbook that has several. */
  readonly sheet?: string;
  /** The header of the prices in the price files, in place of the adjusted close or the close. */
  readonly priceColumn?: string;
}

/** `delimiter` speaks of the market's price files alone. A job's other tables come from elsewhere, and show their own. */
export function forOtherTables(options: ReadOptions): ReadOptions {
  return { ...options, delimiter: undefined };
}

/** Both spellings of an option, for a message that asks for it. */
export function optionName(option: keyof ReadOptions): string {
  const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return `data.${option} in the job (--${flag} on dartfolio data)`;
}
