import type { Highs, Model } from "highs";

/** constant + Σ coefficient · column. */
export class Expression {
  readonly coefficients = new Map<number, number>();
  constant = 0;

  static of(...parts: readonly (readonly [number, Expression | undefined])[]): Expression {
    const total = new Expression();
    for (const [weight, part] of parts) total.add(weight, part);
    return total;
  }

  /** Adds weight · part in place; a part left out is zero. */
  add(weight: number, part: Expression | undefined): this {
    if (!part || weight === 0) return this;
    this.constant += weight * part.constant;
    for (const [column, coefficient] of part.coefficients) {
      this.coefficients.set(column, (this.coefficients.get(column) ?? 0) + weight * coefficient);
    }
    return this;
  }

  plus(constant: number): this {
    this.constant += constant;
    return this;
  }

  at(solution: Float64Array): number {
    let total = this.constant;
    for (const [column, coefficient] of this.coefficients) total += coefficient * solution[column];
    return total;
  }
}

export type Outcome =
  | { readonly status: "infeasible" | "unknown" }
  /** `bound` is an upper limit on the objective. For an integer program, the solution may not be the best. */
  | { readonly status: "solved"; readonly solution: Float64Array; readonly bound: number };

interface Row {
  readonly indices: number[];
  readonly values: number[];
  readonly low: number;
  readonly high: number;
}

/** Every row is let out by this much, so that rounding error never cuts off a portfolio that meets the mandate. */
const SLACK = 2e-9;
/** Of branch and bound. It counts nodes, not seconds, so that results repeat. */
const NODE_LIMIT = 150;

let loading: Promise<Highs> | undefined;

/** HiGHS is a few megabytes of WebAssembly, so it is loaded on first use. */
export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  return loading;
}

/** A linear program that can gain rows between solves. Columns are all added before the first. Call `dispose`. */
export class Program {
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];
  private readonly integers: number[] = [];
  private readonly rows: Row[] = [];
  private contradictory = false;
  private model: Model | undefined;
  private rowsPassed = 0;

  constructor(private readonly solver: Highs) {}

  get hasIntegers(): boolean {
    return this.integers.includes(1);
  }

  column(low: number, high: number, integer = false): Expression {
    if (low > high * (1 + SLACK) && low > high) this.contradictory = true;
    const column = new Expression();
    column.coefficients.set(this.lows.length, 1);
    this.lows.push(Math.min(low, high));
    this.highs.push(high);
    this.integers.push(Number(integer));
    return column;
  }

  /** Adds the row low ≤ expression ≤ high, scaled so that its largest coefficient is 1. */
  require(low: number, { coefficients, constant }: Expression, high: number): void {
    if (low === -Infinity && high === Infinity) return;
    const entries = [...coefficients].filter(([, value]) => value !== 0);
    const largest = entries.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0) || 1;
    const row = {
      indices: entries.map(([column]) => column),
      values: entries.map(([, value]) => value / largest),
      low: (low - constant) / largest - SLACK,
      high: (high - constant) / largest + SLACK,
    };
    if (row.low > row.high || (entries.length === 0 && (row.low > 0 || row.high < 0))) this.contradictory = true;
    else if (entries.length > 0) this.rows.push(row);
  }

  maximise(objective: Expression): Outcome {
    if (this.contradictory) return { status: "infeasible" };
    const { modelStatus } = this.solver.constants;
    const costs = new Float64Array(this.lows.length);
    for (const [column, coefficient] of objective.coefficients) costs[column] = coefficient;
    const size = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
    const scaled = costs.map((cost) => cost / size);
    try {
      const model = this.synchronise();
      model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, scaled);
      const status = model.run().modelStatus;
      if (status === modelStatus.infeasible) return { status: "infeasible" };
      if (status !== modelStatus.optimal) return { status: "unknown" };
      const { colValue, rowDual } = model.getSolution();
      const bound = this.hasIntegers ? Infinity : objective.constant + size * this.dualBound(scaled, rowDual);
      return { status: "solved", solution: colValue, bound };
    } catch (error) {
      // HiGHS throws where it cannot cope with the numbers. That proves nothing, which callers are ready for.
      if (error instanceof this.solver.errors.HighsError) return { status: "unknown" };
      throw error;
    }
  }

  dispose(): void {
    this.model?.dispose();
  }

  /** Weak duality holds for any row prices, so the bound does not rest on the solver's tolerances. */
  private dualBound(costs: Float64Array, prices: Float64Array): number {
    const reduced = costs.slice();
    let bound = 0;
    this.rows.forEach(({ indices, values, low, high }, r) => {
      const end = prices[r] > 0 ? high : low;
      if (!Number.isFinite(end)) return;
      bound += prices[r] * end;
      for (let k = 0; k < indices.length; k++) reduced[indices[k]] -= prices[r] * values[k];
    });
    reduced.forEach((cost, column) => {
      const end = cost > 0 ? this.highs[column] : this.lows[column];
      if (Number.isFinite(end) || Math.abs(cost) > 1e-12) bound += cost * end;
    });
    return bound;
  }

  private synchronise(): Model {
    this.model ??= this.createModel();
    const rows = this.rows.slice(this.rowsPassed);
    this.rowsPassed = this.rows.length;
    if (rows.length === 0) return this.model;
    const starts = new Int32Array(rows.length + 1);
    for (let r = 0; r < rows.length; r++) starts[r + 1] = starts[r] + rows[r].indices.length;
    this.model.addRows({
      lower: Float64Array.from(rows, ({ low }) => low),
      upper: Float64Array.from(rows, ({ high }) => high),
      matrix: {
        format: "csr",
        numRows: rows.length,
        numCols: this.lows.length,
        starts,
        indices: Int32Array.from(rows.flatMap(({ indices }) => indices)),
        values: Float64Array.from(rows.flatMap(({ values }) => values)),
      },
    });
    return this.model;
  }

  private createModel(): Model {
    const numCols = this.lows.length;
    const model = this.solver.createModel({
      numCols,
      numRows: 0,
      sense: this.solver.constants.objectiveSense.maximize,
      colCost: new Float64Array(numCols),
      colLower: this.lows,
      colUpper: this.highs,
      rowLower: [],
      rowUpper: [],
      matrix: { format: "csr", numRows: 0, numCols, starts: [0], indices: [], values: [] },
      integrality: this.hasIntegers ? Int32Array.from(this.integers) : undefined,
    });
    model.options.set({
      output_flag: false,
      small_matrix_value: 1e-12,
      dual_feasibility_tolerance: 1e-9,
      simplex_iteration_limit: 50_000,
      mip_max_nodes: NODE_LIMIT,
      // Presolve gains little on these programs, and its verdicts on thin ones are the least sure.
      presolve: this.hasIntegers ? "choose" : "off",
    });
    return model;
  }
}
