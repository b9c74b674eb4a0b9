import { Rounder } from "../mandate/search/rounder.js";
import type { Walker } from "../mandate/search/walker.js";
import type { Space } from "../mandate/space.js";
import { unpackPortfolio } from "../market/portfolios.js";
import { Rng } from "../math/random.js";
import { Chain } from "./chain.js";
import { walkerFor } from "./chain-plan.js";
import { ChordChain } from "./chord-chain.js";
import { chordRulesOf } from "./chord-rules.js";
import { ChunkBuilder } from "./chunk.js";
import { mixingOf } from "./diagnostics.js";
import type { Draws, Sampler } from "./draw.js";
import type { Mover } from "./mover.js";
import type { ChainPlan, ChainSize } from "./plan.js";
import { Probes } from "./probes.js";
import { pinCounts } from "./sizes.js";

/** A chain starts where the pilot ended, so it has only to part from the other chunks: under 1% of correlation is left. */
const BURN_IN = 3;
/** How many of a chunk's draws its mixing is measured on. */
const MOST_PROBED = 160;

export class ChainDraws implements Sampler {
  private readonly rng = new Rng([]);
  private readonly plan: ChainPlan;
  private readonly assetCount: number;
  /** That of the general chain. */
  private readonly walker: Walker | undefined;
  private readonly chain: Mover;
  private readonly chunk: ChunkBuilder;
  private readonly probes: Probes;

  constructor(space: Space, plan: ChainPlan) {
    const rules = plan.tuning ? undefined : chordRulesOf(space);
    this.plan = plan;
    this.assetCount = space.mandate.size;
    if (rules) {
      this.chain = new ChordChain(space, rules, this.rng);
    } else {
      this.walker = walkerFor(space, plan.spread, this.rng);
      this.chain = new Chain(this.walker, plan.tuning);
    }
    const counted = this.walker?.space ?? space;
    this.chunk = new ChunkBuilder(new Rounder(counted, this.rng, plan.keepsCounts));
    this.probes = new Probes(counted);
  }

  draw(rng: Rng, count: number, measuresMixing = true): Draws {
    const { sizes, autocorrelationTime: expectedTime } = this.plan;
    this.rng.reseed(rng);
    const { portfolios, broken, ...tallies } = this.chunk.build(rng, count, sizes.length, (k) => this.fill(sizes[k]));
    const isProbed = measuresMixing && portfolios.count === count;
    const probes = isProbed ? mixingOf(this.probes.seriesOf(portfolios, Math.min(count, MOST_PROBED))) : [];
    return {
      portfolios,
      diagnostics: { method: "chain", portfolios: portfolios.count, ...tallies, expectedTime, probes },
      broken,
    };
  }

  private fill({ counts, starts, sweepsPerDraw }: ChainSize): void {
    const { chain, walker } = this;
    if (walker) pinCounts(walker, this.plan.spread, counts);
    chain.place(unpackPortfolio(starts, this.rng.below(starts.count), this.assetCount));
    for (let burnt = 0; burnt < BURN_IN; burnt++) chain.run(sweepsPerDraw);
    chain.fill(this.chunk, sweepsPerDraw);
  }
}
