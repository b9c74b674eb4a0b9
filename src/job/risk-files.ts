/** Risk models that a job gives as files, laid out by the market's assets. */
import { type NamedMatrix, readMatrix, readSquareMatrix } from "../input/index.js";
import { checkedCovariance } from "../risk/definite.js";
import { riskFromLoadings } from "../risk/loadings.js";
import type { RiskModel } from "../risk/model.js";
import { listSome } from "../words.js";
import type { Place } from "./mistakes.js";
import type { StatedRisk } from "./schema/terms.js";
import { size as variance } from "./schema/values.js";
import type { Scope } from "./scope.js";

/** Entries across the diagonal may differ by this much in correlation, as figures rounded apart do. */
const ASYMMETRY = 1e-4;

/** The keys that go with `loadings`. */
export const FACTOR_KEYS = ["factorCovariance", "specific"] as const;

export async function denseModel(
  { file }: StatedRisk,
  series: readonly string[],
  place: Place,
  scope: Scope,
): Promise<RiskModel | undefined> {
  const matrix = await scope.files.read(file as string, place.at("file"), readSquareMatrix);
  if (matrix === undefined) return undefined;
  const rows = rowsIn(matrix, series, place.at("file"), scope);
  const covariance = covarianceFrom(matrix, rows, place.at("file"));
  return covariance && { kind: "dense", size: rows.length, covariance };
}

export async function factorModel(
  stated: StatedRisk,
  series: readonly string[],
  place: Place,
  scope: Scope,
): Promise<RiskModel | undefined> {
  const { files, universe } = scope;
  for (const key of FACTOR_KEYS) {
    if (stated[key] === undefined) {
      place
        .at(key)
        .refuseAsIncomplete("This is missing. A model given by loadings needs factorCovariance and specific.");
    }
  }
  if (stated.factorCovariance === undefined || stated.specific === undefined) return undefined;
  const loadings = await files.read(stated.loadings as string, place.at("loadings"), readMatrix);
  const factors = await files.read(stated.factorCovariance, place.at("factorCovariance"), readSquareMatrix);
  const specific = universe.perAsset(stated.specific, Number.NaN, place.at("specific"), variance);
  const unstated = universe.active.filter((i) => Number.isNaN(specific[i])).map((i) => universe.assets[i]);
  if (unstated.length > 0) {
    place
      .at("specific")
      .refuseAsIncomplete(
        `There is no specific variance for ${listSome(unstated)}. Give one for each, or "*" for the rest.`,
      );
  }
  if (loadings === undefined || factors === undefined) return undefined;

  const order = loadings.columns.map((factor) => factors.rows.indexOf(factor));
  const unknown = loadings.columns.filter((_, f) => order[f] < 0);
  if (unknown.length > 0) {
    return place
      .at("factorCovariance")
      .refuse(`The file lacks the factors ${listSome(unknown)} of the loadings. It has ${listSome(factors.rows)}.`);
  }
  const covariance = covarianceFrom(factors, order, place.at("factorCovariance"));
  const rows = rowsIn(loadings, series, place.at("loadings"), scope);
  const width = order.length;
  const exposures = new Float64Array(rows.length * width);
  rows.forEach((row, i) => {
    if (row >= 0) exposures.set(loadings.values.subarray(row * width, (row + 1) * width), i * width);
  });
  // A benchmark's row has loadings alone: an index is taken to have no specific risk.
  const variances = Float64Array.from(rows, (_, i) => specific[i] || 0);
  return covariance && riskFromLoadings(exposures, covariance, variances);
}

/** The file's row for each asset and then each series, or −1. An asset that the job may buy must have one. */
function rowsIn({ rows }: NamedMatrix, series: readonly string[], place: Place, { universe }: Scope): number[] {
  const absent = universe.absentFrom(rows);
  if (absent) place.refuse(`The file has no row for ${absent}. Add the rows, or take those assets out of the prices.`);
  return [...universe.positionsIn(rows), ...series.map((name) => rows.indexOf(name))];
}

/** The symmetric part of the given rows and columns of a square matrix, with zeros for a row of −1. */
export function symmetricPart({ values, columns }: NamedMatrix, rows: readonly number[]): Float64Array {
  const width = columns.length;
  const part = new Float64Array(rows.length * rows.length);
  rows.forEach((a, i) => {
    rows.forEach((b, j) => {
      if (a >= 0 && b >= 0) part[i * rows.length + j] = (values[a * width + b] + values[b * width + a]) / 2;
    });
  });
  return part;
}

function covarianceFrom(matrix: NamedMatrix, rows: readonly number[], place: Place): Float64Array | undefined {
  const entry = (a: number, b: number): number => matrix.values[a * matrix.columns.length + b];
  const present = rows.filter((row) => row >= 0);
  for (const a of present) {
    if (entry(a, a) < 0) {
      return place.refuse(`The variance of ${matrix.rows[a]} is ${entry(a, a)}. It cannot be negative.`);
    }
    const b = present.find(
      (other) => Math.abs(entry(a, other) - entry(other, a)) > ASYMMETRY * Math.sqrt(entry(a, a) * entry(other, other)),
    );
    if (b === undefined) continue;
    const [one, other] = [matrix.rows[a], matrix.rows[b]];
    return place.refuse(
      `The matrix is not symmetric: row ${one} has ${entry(a, b)} under ${other}, but row ${other} has ${entry(b, a)} ` +
        `under ${one}. Correct the one that is wrong.`,
    );
  }
  const checked = place.attempt(() => checkedCovariance(symmetricPart(matrix, rows), rows.length, matrix.files[0]));
  place.review.warn(...(checked?.warnings ?? []));
  return checked?.covariance;
}
