/** Warnings about funds: gaps in their records, and signs that they follow another mandate than the job's. */
import type { Range } from "../../mandate/constraints.js";
import type { Verdict } from "../results.js";
import type { FundRecord, Note } from "./funds.js";
import { groupsOf } from "./groups.js";
import { HELD_ASSETS_END, type Topic, type WarningLog } from "./warnings.js";

/** With fewer random portfolios, a fund often lies outside them all by chance. */
const LEAST_TO_COMPARE = 40;
/** Nor does it mean much to lie outside them in this share of many periods. */
const ODD_PERIODS = 0.1;

const fundTopic = (code: string, message: Topic["message"]): Topic => ({ code, most: 10, message });

const TOPICS: Readonly<Record<Note["topic"], Topic>> = {
  ended: HELD_ASSETS_END,
  uncovered: fundTopic(
    "fund-coverage",
    (names) =>
      `These funds' values do not cover a whole period, and they get no verdict for it: ${names}. ` +
      "Set from and to on dates that have a value.",
  ),
  gaps: fundTopic("fund-gaps", (names) => `These funds lack some days, on which their last value is used: ${names}.`),
  sparse: fundTopic(
    "fund-not-daily",
    (names) => `These funds' values are not daily, so they are judged on their return alone: ${names}.`,
  ),
};

const unlike = (figure: string): Topic =>
  fundTopic(
    `fund-${figure}`,
    (names) =>
      `The ${figure} of these funds lies outside that of all their random portfolios, so the mandate may not be ` +
      `the one they follow: ${names}.`,
  );
const UNLIKE_VOLATILITY = unlike("volatility");
const UNLIKE_CONCENTRATION = unlike("concentration");

export function mentionNotes(records: readonly FundRecord[], log: WarningLog): void {
  for (const { topic, name, detail } of records.flatMap(({ notes }) => notes)) log.mention(TOPICS[topic], name, detail);
}

/** Warns of the funds whose volatility lies outside that of all their random portfolios, in more than the odd period. */
export function mentionUnlikeVolatility(verdicts: readonly Verdict[], log: WarningLog): void {
  const compared = verdicts.filter(({ metric, count }) => metric === "volatility" && count >= LEAST_TO_COMPARE);
  for (const group of groupsOf(compared, ({ subject, variant, method }) => [subject, variant, method])) {
    const outside = group.filter(({ percentile }) => percentile === 0 || percentile === 100);
    if (outside.length <= ODD_PERIODS * group.length) continue;
    const [{ subject, variant, percentile, start, end }] = outside;
    const detail = `${percentile === 0 ? "lower" : "higher"} from ${start} to ${end}`;
    log.mention(UNLIKE_VOLATILITY, subject, log.namesVariants ? `${detail}, under ${variant}` : detail);
  }
}

/** Warns of the funds whose `effectiveNames` lie outside `range`, which is that of `count` random portfolios. */
export function mentionUnlikeConcentration(
  records: readonly FundRecord[],
  range: Range,
  count: number,
  log: WarningLog,
): void {
  if (count < LEAST_TO_COMPARE) return;
  for (const { name, effectiveNames: names } of records) {
    if (names === undefined || (names >= range.low * (1 - 1e-9) && names <= range.high * (1 + 1e-9))) continue;
    const [own, low, high] = [names, range.low, range.high].map((figure) => figure.toFixed(1));
    log.mention(UNLIKE_CONCENTRATION, name, `${own} effective names, against ${low} to ${high}`);
  }
}
