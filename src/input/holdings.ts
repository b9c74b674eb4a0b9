import { listSome } from "../words.js";
import { DecimalEvidence, requireNumber } from "./cells/decimal.js";
import { rankColumns, unitsRank } from "./cells/headers.js";
import { isNumber } from "./cells/numbers.js";
import { listedTwice, walkNamed } from "./named/body.js";
import { type NamedKind, openNamed } from "./named/header.js";
import type { ReadOptions } from "./options.js";
import type { Source } from "./source.js";
import { quote, type Row } from "./table/row.js";
import { checkEncoding, refusal } from "./table/table.js";

export interface Holdings extends Source {
  /** Units by asset name, negative where short. */
  readonly units: ReadonlyMap<string, number>;
}

const HOLDINGS: NamedKind = {
  example: "asset,units",
  fits: (labels: readonly string[]): boolean => rankColumns(labels, unitsRank).length > 0,
};

/** Reads a table of `asset,units`. Any other columns are passed over. */
export async function readHoldings(path: string, options: ReadOptions = {}): Promise<Holdings> {
  const named = await openNamed(path, options, HOLDINGS);
  const { table, labels, sample } = named;
  // "Position" may as well say long or short, and "Unit" the currency.
  const candidates = rankColumns(labels, unitsRank);
  const at = candidates.find((column) => sample.some((row) => isNumber(row.cell(column)))) ?? candidates[0];
  if (at === undefined) {
    const problem = `no column is headed "units", among ${listSome(labels.map(quote))}.`;
    throw refusal(table, named.headerLine, `${problem} Give the number of shares held, not their weight or value.`);
  }
  const rows = new Map<string, Row>();
  const evidence = new DecimalEvidence();
  const warnings = await walkNamed(named, (name, row) => {
    const earlier = rows.get(name);
    if (earlier) throw listedTwice(table, name, row.line, earlier.line, "Add up its units in one row.");
    rows.set(name, row);
    evidence.observe(row.cell(at), row.line, at);
  });
  const mark = evidence.decide(table, sample, options);
  const side = labels.findIndex((label) => /^(side|direction|position|long\W*short|l\/s)$/i.test(label));
  const units = new Map<string, number>();
  for (const [name, row] of rows) {
    const held = requireNumber(table, row, at, mark, () => `the holding of ${name}`);
    if (held > 0 && side >= 0 && /^\s*(short|s)\s*$/i.test(String(row.cell(side)))) {
      throw refusal(table, row.line, `${name} is marked short, but its units are ${held}. Write them with a minus.`);
    }
    units.set(name, held);
  }
  return { units, files: [path], warnings: [...checkEncoding(table, [...units.keys()]), ...warnings] };
}
