import { DAY_MILLISECONDS, dateAt } from "../../market/calendar.js";
import type { DateOrder } from "../options.js";
import { type Cell, detach, textOf } from "../table/row.js";
import { isFiller, isWeekday, monthOf } from "./date-words.js";

/** `year` starts with its four digits; `numeric` depends on the order; the last three are bare numbers. */
export type DateStyle = "year" | "named" | "numeric" | "compact" | "serial" | "epoch";

/** A cell that can be read as a date. */
export interface WrittenDate {
  readonly text: string;
  readonly style: DateStyle;
  /** The ISO date under each order in which it is a date. */
  readonly readings: Readonly<Partial<Record<DateOrder, string>>>;
}

/** Spreadsheets count days from 30 December 1899, which makes this 1 January 1970. */
const SERIAL_OF_EPOCH = 25_569;
const YEARS = { first: 1800, last: 2199 };
/** A year of two digits is in the 1900s from here on. */
const CENTURY_PIVOT = 50;

const ISO = /^(\d{4})-(\d\d)-(\d\d)$/;
/** A time of day, then any of: am or pm, a zone's letters, an offset, and a zone's name. */
const TIME =
  /(?:T|[\s,_]+|(?<=\d{4}):)(?:(?:at|um|à|오전|오후|上午|下午) ?)?\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?(?: ?(?:Z|[A-Z]{2,4}T|UTC|Uhr))?(?: ?[+-]\d\d?:?(?:\d\d)?)?(?: ?[([][^)\]]*[)\]]| [A-Za-z]+\/[\w/]+)?/i;
const ZONE_ALONE = /(?<=^\d{4}-\d\d-\d\d)(?:Z| UTC|[+-]\d\d:\d\d)$/;

/** The date as written. A time and a zone are dropped, never applied. */
export function parseDate(cell: Cell): WrittenDate | undefined {
  const text = textOf(cell);
  const iso = ISO.exec(text);
  if (iso !== null) return fixed(text, "year", isoDate(iso[1], iso[2], iso[3]));
  if (text.length > 80 || !/\d/.test(text.normalize("NFKC"))) return undefined;
  const date = text.normalize("NFKC").replace(TIME, " ").trim().replace(ZONE_ALONE, "");
  return /^\d+(?:[.,]\d+|[T ]\d{4,6}Z?)?$/.test(date) ? parseBareNumber(text, date) : parseParts(text, date);
}

/** Whether a cell is a date and could not just as well be a price or a code. */
export function isPlainlyDate(cell: Cell): boolean {
  // Nearly every cell that is asked about is a plain number.
  if (typeof cell === "number" || /^-?\d*[.,]?\d*$/.test(cell)) return false;
  const style = parseDate(cell)?.style;
  return style === "year" || style === "named" || style === "numeric";
}

/** Parses each distinct cell once: a long table, or a folder, has the same dates thousands of times. */
export class DateCache {
  private readonly known = new Map<Cell, WrittenDate>();

  private lastCell: Cell = "";
  private lastDate: WrittenDate | undefined = undefined;

  parse(cell: Cell): WrittenDate | undefined {
    if (cell !== this.lastCell) {
      this.lastCell = cell;
      this.lastDate = this.lookUp(cell);
    }
    return this.lastDate;
  }

  private lookUp(cell: Cell): WrittenDate | undefined {
    // Stamps of the last trade differ from row to row.
    const stamped = typeof cell === "string" && cell.length > 15 && /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/.test(cell);
    const key = stamped ? cell.slice(0, 10) : cell;
    let date = this.known.get(key);
    if (date === undefined) {
      const kept = detach(key);
      date = parseDate(kept);
      if (date !== undefined) this.known.set(kept, date);
    }
    return date;
  }
}

/**
 * Goes by the digits before any fraction or time: 8, 12 or 14 are yyyymmdd with minutes or seconds, 5 a spreadsheet's
 * serial, 9 or 10 Unix seconds, and 12 or 13 Unix milliseconds.
 */
function parseBareNumber(text: string, number: string): WrittenDate | undefined {
  const digits = number.replace(/\D.*/, "");
  const fromDays = (days: number): string => dateAt(Math.floor(days) * DAY_MILLISECONDS);
  if (digits.length === 8 || digits.length === 14) {
    return fixed(text, "compact", isoDate(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6, 8)));
  }
  if (digits.length === 5) return fixed(text, "serial", inRange(fromDays(Number(digits) - SERIAL_OF_EPOCH)));
  if (digits.length === 9 || digits.length === 10) {
    return fixed(text, "epoch", inRange(fromDays(Number(digits) / 86_400)));
  }
  if (digits.length !== 12 && digits.length !== 13) return undefined;
  const minute = digits.length === 12 ? isoDate(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6, 8)) : undefined;
  if (minute !== undefined && /^(19|20)/.test(minute)) return fixed(text, "compact", minute);
  return fixed(text, "epoch", inRange(fromDays(Number(digits) / DAY_MILLISECONDS)));
}

function parseParts(text: string, date: string): WrittenDate | undefined {
  if (/[^\p{L}\p{M}\d\s.,/'’()-]/u.test(date)) return undefined;
  const numbers = date.match(/\d+/g) ?? [];
  if (numbers.length < 2 || numbers.length > 3) return undefined;
  const words = (date.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !isFiller(word));
  if (numbers.length === 3) {
    // 1,234.56 is three numbers too.
    return !/\d,\d/.test(date) && words.every(isWeekday) ? parseNumeric(text, numbers) : undefined;
  }
  // The last, since "mar" in front is a Tuesday in three languages.
  const at = words.findLastIndex((word) => monthOf(word) !== undefined);
  if (at < 0 || !words.every((word, i) => i === at || isWeekday(word))) return undefined;
  const month = String(monthOf(words[at]));
  const [first, last] = numbers as [string, string];
  if (first.length === 4) return fixed(text, "named", isoDate(first, month, last));
  const usual = isoDate(last, month, first);
  if (last.length === 4) return fixed(text, "named", usual);
  return written(text, "named", {
    "day-first": usual,
    "month-first": usual,
    "year-first": isoDate(first, month, last),
  });
}

function parseNumeric(text: string, [first, middle, last]: readonly string[]): WrittenDate | undefined {
  if (first.length === 4) return fixed(text, "year", isoDate(first, middle, last));
  return written(text, "numeric", {
    "day-first": isoDate(last, middle, first),
    "month-first": isoDate(last, first, middle),
    "year-first": isoDate(first, middle, last),
  });
}

/** A date that reads the same in every order. */
function fixed(text: string, style: DateStyle, date: string | undefined): WrittenDate | undefined {
  return written(text, style, { "day-first": date, "month-first": date, "year-first": date });
}

function written(text: string, style: DateStyle, readings: WrittenDate["readings"]): WrittenDate | undefined {
  return Object.values(readings).some((date) => date !== undefined) ? { text, style, readings } : undefined;
}

function isoDate(year: string, month: string, day: string): string | undefined {
  if ((year.length !== 2 && year.length !== 4) || month.length > 2 || day.length > 2) return undefined;
  const century = Number(year) < CENTURY_PIVOT ? "20" : "19";
  const fullYear = year.length === 2 ? century + year : year;
  const date = new Date(Date.UTC(Number(fullYear), Number(month) - 1, Number(day)));
  if (date.getUTCMonth() !== Number(month) - 1 || date.getUTCDate() !== Number(day)) return undefined;
  return inRange(`${fullYear}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`);
}

function inRange(date: string): string | undefined {
  const year = Number(date.slice(0, 4));
  return year >= YEARS.first && year <= YEARS.last ? date : undefined;
}
