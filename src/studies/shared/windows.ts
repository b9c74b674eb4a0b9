/** A window's first and last close, as ISO dates. */
export interface WindowDates {
  readonly start: string;
  readonly end: string;
}

/**
 * The windows that are independent tests, taken from the first on: they share no day's return, though one may start on
 * the close that ends another. `windows` come by rising start.
 */
export function withoutOverlaps<Window extends WindowDates>(windows: readonly Window[]): Window[] {
  const kept: Window[] = [];
  for (const window of windows) if (window.start >= (kept.at(-1)?.end ?? "")) kept.push(window);
  return kept;
}
