import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { Markup } from "../html.js";
import type { Drawing, Size } from "./drawing.js";

const { document } = parseHTML("<html><body></body></html>");

/** The drawing as SVG, less Plot's own stylesheet and the digits that no screen can show. */
export function toSvg(drawing: Drawing, size: Size): Markup {
  const { width, height, name } = size;
  const svg = Plot.plot({ document, width, height, marginTop: 10, className: name, ...drawing.plot(size) });
  svg.querySelector("style")?.remove();
  // Within tags only, so labels keep their digits. A number with just two decimals, such as an opacity, stays whole.
  return new Markup(svg.outerHTML.replace(/<[^>]+>/g, (tag) => tag.replace(/(\.\d)\d{2,}/g, "$1")));
}
