import { dirname } from "node:path";
import { noteOf, paragraphOf, tableOf } from "./blocks.js";
import type { RunFacts, SamplerFacts } from "./facts.js";
import * as format from "./format.js";
import { html, type Markup } from "./html.js";
import { mandateBlocks } from "./mandate.js";
import { describeTerms } from "./terms.js";

/** The parts of the page that are the same for every study. */

const MOST_FINDINGS = 40;
const MOST_OF_A_KIND = 5;
const LONGEST_FINDING = 800;
const MOST_INPUTS = 12;

interface Finding {
  /** Findings of one kind are cut short together, so that no kind crowds out the others. */
  readonly kind: string;
  readonly text: Markup;
}

/** Stands under the verdict, so that nobody takes the results for whole or clean when they are not. */
export function alertOf({ unmet, warnings, failedRules = [] }: RunFacts): Markup {
  if (unmet.length + warnings.length + failedRules.length === 0) return html``;
  const variants = [...new Set(unmet.flatMap(({ variant }) => variant ?? []))].map(format.quoted);
  const where = variants.length > 0 ? ` in ${format.list(variants, 3)}` : "";
  const failures = failedRules.map((rule) => ({
    kind: "expect",
    text: html`${format.shorten(rule, LONGEST_FINDING)}`,
  }));
  return html`<div class="alert">
${failures.length > 0 && html`<p>${format.plural(failures.length, "expectation")} of the job failed:</p>${findingsOf(failures)}`}
${unmet.length > 0 && html`<p>The mandate was not always met${where}: <a href="#unmet">see where and why</a>.</p>`}
${warnings.length > 0 && html`<p>These results come with <a href="#warnings">${format.plural(warnings.length, "warning")}</a>.</p>`}
</div>`;
}

export function appendixOf(facts: RunFacts): Markup {
  const mandate = mandateBlocks(facts.mandates, facts.numericColumns).map((block) =>
    typeof block === "string" ? paragraphOf(block) : tableOf(block),
  );
  const terms = tableOf({
    kind: "table",
    title: "Other terms",
    columns: ["Term", "As set"],
    rows: describeTerms(facts.written),
    prose: true,
    file: "summary.json",
  });
  const drawn = facts.diagnostics.filter(({ portfolios }) => portfolios !== 0);
  return html`${unmetOf(facts)}
<section><h2>The mandate</h2>${mandate}${terms}</section>
${diagnosticsOf(drawn)}${warningsOf(facts)}${reproductionOf(facts)}`;
}

function unmetOf({ unmet, mandates }: RunFacts): Markup {
  if (unmet.length === 0) return html``;
  const isNamed = Object.keys(mandates).length > 1;
  const findings = unmet.map(({ variant = "", message }) => {
    const name = isNamed && variant !== "" && html`<strong>${format.shorten(variant, 60)}.</strong> `;
    return { kind: variant, text: html`${name}${format.shorten(message, LONGEST_FINDING)}` };
  });
  return html`<section id="unmet"><h2>Where the mandate was not met</h2>
<p>“Impossible” is proved. “Gave up” says only that the search failed.</p>${findingsOf(findings)}</section>`;
}

function warningsOf({ warnings }: RunFacts): Markup {
  const findings = warnings.map(({ code, message }) => ({
    kind: code,
    text: html`${format.shorten(message, LONGEST_FINDING)} <code>${code}</code>`,
  }));
  return html`<section id="warnings"><h2>Warnings</h2>${findings.length > 0 ? findingsOf(findings) : paragraphOf("None.")}</section>`;
}

function findingsOf(findings: readonly Finding[]): Markup {
  const seen = new Map<string, number>();
  const shown = findings
    .filter(({ kind }) => {
      const earlier = seen.get(kind) ?? 0;
      seen.set(kind, earlier + 1);
      return earlier < MOST_OF_A_KIND;
    })
    .slice(0, MOST_FINDINGS);
  const leftOut = findings.length - shown.length;
  return html`<ul class="findings">${shown.map(({ text }) => html`<li>${text}</li>`)}</ul>
${noteOf([leftOut > 0 && `summary.json lists these and ${format.count(leftOut)} more.`])}`;
}

function diagnosticsOf(diagnostics: readonly SamplerFacts[]): Markup {
  if (diagnostics.length === 0) return html``;
  const table = tableOf({
    kind: "table",
    columns: ["Variant", "Method", "Portfolios", "Effective sample", "R-hat", "Names held"],
    rows: diagnostics.map(({ variant, method, portfolios, effectiveSampleSize, rHat, sizes }) => [
      variant,
      method,
      format.count(portfolios),
      format.count(effectiveSampleSize),
      format.decimal(rHat, 3),
      sizesOf(sizes),
    ]),
    note:
      "The effective sample is how many independent portfolios those drawn are worth. " +
      "R-hat compares parts of the sample with each other, and is near 1 when they agree.",
    file: "summary.json",
  });
  return html`<section><h2>How the portfolios were drawn</h2>${table}</section>`;
}

function sizesOf(sizes: SamplerFacts["sizes"] = {}): string {
  // Whole-number keys come in rising order.
  const names = Object.keys(sizes);
  return names.length > 1 ? `${names[0]} to ${names.at(-1)}` : (names[0] ?? format.MISSING);
}

function reproductionOf({ version, seed, jobFile, inputs, run }: RunFacts): Markup {
  const how =
    jobFile === undefined
      ? html`<p>The job stands under <code>job</code> in summary.json, and its seed is ${seed}.</p>`
      : html`<pre><code>dartfolio run ${shellWord(jobFile)} --seed ${seed}</code></pre>`;
  const leftOut = inputs.length - MOST_INPUTS;
  const files = tableOf({
    kind: "table",
    columns: ["Input", "SHA-256 begins"],
    prose: true,
    rows: loneFilesFirst(inputs)
      .slice(0, MOST_INPUTS)
      .map(({ file, sha256 }) => [file, sha256.slice(0, 16)]),
    note: leftOut > 0 ? `summary.json lists these and ${format.count(leftOut)} more.` : undefined,
  });
  return html`<section><h2>Reproducing this run</h2>
<p>With dartfolio ${version} and the same inputs, the same figures come out on any machine.</p>${how}${files}</section>
<footer>dartfolio ${version} · ${format.plural(run.tasks, "task")}, ${format.count(run.reused)} from the cache ·
${format.plural(run.threads, "thread")} · ${format.significant(run.seconds, 2)} s</footer>`;
}

/** A folder of downloads must not crowd the job's other files out of the table. */
function loneFilesFirst(inputs: RunFacts["inputs"]): RunFacts["inputs"] {
  const counts = new Map<string, number>();
  for (const { file } of inputs) counts.set(dirname(file), (counts.get(dirname(file)) ?? 0) + 1);
  const isInCrowd = (file: string): boolean => (counts.get(dirname(file)) ?? 0) >= MOST_INPUTS;
  return inputs.toSorted((a, b) => Number(isInCrowd(a.file)) - Number(isInCrowd(b.file)));
}

function shellWord(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
