import type { Warning } from "../errors.js";
import type { CountKey } from "../mandate/families/counts.js";
import { Annealer } from "../mandate/search/anneal.js";
import { hardestKeys, type SearchOptions, search } from "../mandate/search/feasible.js";
import { Rounder } from "../mandate/search/rounder.js";
import { Walker } from "../mandate/search/walker.js";
import { Space } from "../mandate/space.js";
import { packPortfolios } from "../market/portfolios.js";
import { mean } from "../math/numbers.js";
import type { Rng } from "../math/random.js";
import { Chain } from "./chain.js";
import { ChordChain } from "./chord-chain.js";
import { chordRulesOf } from "./chord-rules.js";
import { runPilot, type Team, type Thinning } from "./pilot.js";
import type { ChainPlan, Tuning } from "./plan.js";
import { Probes } from "./probes.js";
import { countBounds, keepsCounts, spreadCounts, withCounts } from "./size-rule.js";
import { type FoundSize, pinCounts, SizeExplorer } from "./sizes.js";
import { tuneChain } from "./tuning.js";

export type ChainPlanning = { plan: ChainPlan; warnings: Warning[] } | { plan?: undefined; hardest: readonly string[] };

/** With more sizes than this, each has one chain. */
const FEW_SIZES = 8;
/** Sweeps a draw, past which the general chain gains more by keeping narrow sums than it loses in speed. */
const SLOW_CHORDS = 100;

/** A walker whose tracker follows the spread counts. */
export function walkerFor(space: Space, spread: readonly CountKey[], rng: Rng): Walker {
  const counted = withCounts(space.mandate, spread);
  return new Walker(counted === space.mandate ? space : new Space(counted), rng);
}

/** Finds a start for every size, and tunes a chain on them. */
export function planChain(space: Space, rng: Rng, options: SearchOptions): ChainPlanning {
  const wanted = spreadCounts(space);
  const walker = walkerFor(space, wanted, rng);
  const annealer = new Annealer(walker);
  if (!search(walker, annealer, options)) return { hardest: hardestKeys(walker, annealer) };
  const rules = chordRulesOf(walker.space);
  const chords = rules && new ChordChain(walker.space, rules, rng);
  const fullest = chords && wanted.length === 0 ? fullestByChords(chords, walker) : undefined;
  const { spread, sizes } = fullest ? { spread: wanted, sizes: [fullest] } : exploreSizes(walker, annealer, wanted);
  const freeCount = walker.free.size;
  const teams = sizes.map(({ counts, values }): Team => {
    const enter = (): void => pinCounts(walker, spread, counts);
    enter();
    return { enter, states: sizes.length > FEW_SIZES ? [values] : startsLike(values, walker, annealer) };
  });
  const { tuning, thinnings } = pilot(walker, chords, teams);
  const time = mean(thinnings.map(({ autocorrelationTime }) => autocorrelationTime));
  const plan: ChainPlan = {
    method: "chain",
    spread,
    sizes: sizes.map(({ counts }, k) => ({
      counts,
      starts: packPortfolios(teams[k].states),
      sweepsPerDraw: thinnings[k].sweepsPerDraw,
    })),
    keepsCounts: keepsCounts(space, spread, freeCount),
    tuning,
    autocorrelationTime: time,
  };
  return { plan, warnings: time > 2.2 ? [slowMixing(time)] : [] };
}

/** The short way to the fullest size: where no asset has a floor, the chain of chords takes in new names by itself. */
function fullestByChords(chords: ChordChain, walker: Walker): FoundSize | undefined {
  const { space, book, rng } = walker;
  const names = Math.min(countBounds(space.mandate, "names").high, space.movable.length);
  if (names < 2 || space.mandate.domain.minWeight.some((floor) => floor > 0)) return undefined;
  const values = chords.widen(book.values, names, new Rounder(space, rng, false));
  if (values) walker.place(values);
  return values && { counts: [], values };
}

/** Where the `wanted` counts have too many combinations, the first ones are given up. */
function exploreSizes(
  walker: Walker,
  annealer: Annealer,
  wanted: readonly CountKey[],
): { spread: readonly CountKey[]; sizes: FoundSize[] } {
  const { tracker } = walker;
  const chain = new Chain(walker);
  const rounder = new Rounder(walker.space, walker.rng, wanted.length > 0);
  const explorer = new SizeExplorer(walker, annealer, () => hasRoom(chain, rounder));
  const [first, low, high] = [walker.book.values.slice(), tracker.low.slice(), tracker.high.slice()];
  for (let spread = wanted; ; spread = spread.slice(1)) {
    const sizes = explorer.explore(spread);
    if (sizes) return { spread, sizes };
    tracker.low.set(low);
    tracker.high.set(high);
    walker.place(first);
  }
}

/** Prefers the chain of exact chords, unless it does not apply or narrow bands slow it down. */
function pilot(
  walker: Walker,
  chords: ChordChain | undefined,
  teams: readonly Team[],
): { tuning?: Tuning; thinnings: Thinning[] } {
  const probes = new Probes(walker.space);
  if (chords && teams.every(({ states }) => states[0].filter(Boolean).length > 1)) {
    const thinnings = runPilot(chords, probes, teams);
    const isQuick = thinnings.every(({ sweepsPerDraw }) => sweepsPerDraw < SLOW_CHORDS);
    if (isQuick || chords.rules.sums.length === 0) return { thinnings };
  }
  const chain = new Chain(walker);
  const tuning = tuneChain(chain, teams);
  return { tuning, thinnings: runPilot(chain, probes, teams) };
}

/** Whether the chain can shift money from where it is, and its portfolios can be rounded. */
function hasRoom(chain: Chain, rounder: Rounder): boolean {
  const travel = (): number => chain.kinds.reduce((total, kind) => total + (kind.jump ? 0 : kind.travel), 0);
  for (const kind of chain.kinds) kind.travel = 0;
  for (let attempt = 0; attempt < 10; attempt++) {
    chain.run(4);
    if (travel() > 1e-16 && chain.round(rounder)) return true;
  }
  return false;
}

/** Starts for one size. Where the set may fall into pieces they are sought afresh, so that the pilot can tell. */
function startsLike(values: Float64Array, walker: Walker, annealer: Annealer): Float64Array[] {
  const starts = [values.slice(), values.slice()];
  if (!mayFallIntoPieces(walker.space)) return starts;
  walker.place(values);
  const freeCount = walker.free.size;
  for (let attempt = 0; attempt < 2; attempt++) {
    const found = search(walker, annealer, { steps: 4e4 }) && annealer.run(4e4, freeCount);
    starts.push(found && walker.free.size === freeCount ? walker.book.values.slice() : values.slice());
  }
  return starts;
}

/** A floor on a convex quantity cuts the middle out of the set, and a minimum holding parts long from short. */
function mayFallIntoPieces({ mandate, hasShorts, holdAbove }: Space): boolean {
  if (hasShorts && holdAbove.some((least) => least > 0)) return true;
  return mandate.limits.some(({ quantity: { kind }, low }) =>
    ["quadratic", "distance", "largest", "riskShare"].includes(kind) ? low > 0 : false,
  );
}

function slowMixing(time: number): Warning {
  return {
    code: "slow-mixing",
    message:
      `The chain moves slowly under this mandate: about ${time.toFixed(1)} of its portfolios are worth one independent ` +
      "one, and parts of what the mandate allows may be drawn too seldom. Widen its narrowest bands, or ask for more portfolios.",
  };
}
