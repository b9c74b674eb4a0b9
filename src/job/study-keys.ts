/** Which keys each study needs, and which it has no use for. A key that would be ignored is refused instead. */
import { listed } from "../words.js";
import { STUDY_NAMES, type StudyName } from "./job.js";
import type { Review } from "./mistakes.js";
import type { StatedJob } from "./schema/job.js";

type Key = keyof StatedJob;

const HOLDING = ["static", "rolling", "risk-model"] as const;
const TRADING = ["shadow", "strategy"] as const;
const OVER_TIME = [...HOLDING, ...TRADING];

/** The keys that only some studies take, with what to say to the others. */
export const STUDY_KEYS: Partial<Record<Key, { readonly studies: readonly StudyName[]; readonly reason: string }>> = {
  date: { studies: ["sample", "optimize"], reason: "it covers a period. Use from and to" },
  from: { studies: OVER_TIME, reason: "it works on one day. Use date" },
  to: { studies: OVER_TIME, reason: "it works on one day. Use date" },
  window: { studies: ["rolling", "risk-model"], reason: "it starts only once. Remove it" },
  effort: { studies: ["optimize"], reason: "it does not search for an optimum. Remove it" },
  known: { studies: ["shadow"], reason: "it does not follow a fund's positions. Remove it" },
  starts: { studies: ["strategy"], reason: "it runs no strategy from random starts. Remove it" },
  trading: { studies: ["static", ...TRADING], reason: "nothing in it trades through time. Remove it" },
  strategy: { studies: TRADING, reason: "its portfolios follow no signal. Remove it" },
  funds: { studies: [...HOLDING, "shadow"], reason: "it gives no verdict on funds. Judge them in a job of their own" },
  expect: { studies: OVER_TIME, reason: "it gives no verdicts. Remove it" },
  cash: { studies: ["sample", ...OVER_TIME], reason: "it works out no NAV. To pay money in, use cashFlow" },
  existing: {
    studies: ["sample", "optimize", ...HOLDING, "shadow"],
    reason: "its starts are random. To start from a book, use shadow with a { strategy } fund",
  },
  cashFlow: {
    studies: ["sample", "optimize", ...HOLDING],
    reason: "a payment along a path would pass for a return. Put the money in cash",
  },
};

/** The keys that each study cannot do without, with an example of each. */
export const REQUIRED_KEYS: Record<StudyName, Partial<Record<Key, string>>> = {
  sample: {},
  optimize: { objective: "{ utility: meanVariance }" },
  static: { from: "latest - 250d" },
  rolling: { from: "latest - 500d", window: "{ days: 60 }" },
  "risk-model": { from: "latest - 500d", window: "quarter" },
  shadow: { from: "latest - 250d", existing: "holdings.csv", trading: "{ turnover: 200% }" },
  strategy: { from: "latest - 250d", strategy: "{ signal: macd }" },
};

/** Returns the job without the keys that its study refuses. */
export function checkStudyKeys(stated: StatedJob, review: Review): StatedJob {
  const { study } = stated;
  if (study === undefined) {
    review.at("study").refuseWithout("study", `This is missing. Give one of ${STUDY_NAMES.join(", ")}.`);
    return stated;
  }
  const kept = { ...stated };
  for (const key of Object.keys(stated) as Key[]) {
    const use = STUDY_KEYS[key];
    if (use === undefined || use.studies.includes(study)) continue;
    review.add([key], `This is for ${listed(use.studies)}. The ${study} study cannot use it, as ${use.reason}.`);
    delete kept[key];
  }
  for (const [key, example] of Object.entries(REQUIRED_KEYS[study])) {
    if (!(key in stated)) {
      review.at(key).refuseWithout(key, `The ${study} study needs this. Add, for example, ${key}: ${example}`);
    }
  }
  if (kept.window !== undefined && Array.isArray(kept.to) && kept.to.length > 1) {
    review.add(["to"], `The windows of the ${study} study run up to one date. Give only the last.`);
  }
  return kept;
}
