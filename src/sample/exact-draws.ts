import { Rounder } from "../mandate/search/rounder.js";
import type { Space } from "../mandate/space.js";
import { Rng } from "../math/random.js";
import { ChunkBuilder } from "./chunk.js";
import type { Draws, Sampler } from "./draw.js";
import { ExactSampler } from "./exact.js";
import type { ExactPlan } from "./plan.js";

export class ExactDraws implements Sampler {
  private readonly rng = new Rng([]);
  private readonly sizes: readonly number[];
  private readonly sampler: ExactSampler;
  private readonly chunk: ChunkBuilder;

  constructor(space: Space, { sizes, split, keepsCounts }: ExactPlan) {
    this.sizes = sizes;
    this.sampler = new ExactSampler(space, split);
    this.chunk = new ChunkBuilder(new Rounder(space, this.rng, keepsCounts));
  }

  draw(rng: Rng, count: number): Draws {
    const { sizes, chunk } = this;
    this.rng.reseed(rng);
    this.sampler.restart(rng);
    const { portfolios, broken, ...tallies } = chunk.build(rng, count, sizes.length, (k) => this.fill(sizes[k]));
    return {
      portfolios,
      diagnostics: { method: "exact", portfolios: portfolios.count, ...tallies, expectedTime: 1, probes: [] },
      broken,
    };
  }

  private fill(size: number): void {
    const { sampler, chunk } = this;
    while (chunk.wanted > 0)
      chunk.addBlock(sampler.block, size, sampler.draw(sampler.block.fit(chunk.wanted, size), size));
  }
}
