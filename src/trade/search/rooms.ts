import type { AssetRule } from "../../mandate/mandate.js";
import { excessOf } from "../../optimize/breaches.js";
import { breachBit, REFUSED } from "../breaches.js";
import type { Path } from "../path.js";
import type { Rules } from "../rules.js";
import type { Session } from "../sessions.js";
import type { Ticket } from "../ticket.js";

/** Where a path's size may end the day. Limits are kept for the whole of each range, as costs are not yet known. */
export interface Outlook {
  /** NAV as a multiple of the first. */
  scaleLow: number;
  scaleHigh: number;
  grossLow: number;
  grossHigh: number;
}

/** What one asset may do today, in units. */
class Room {
  /** Which call of `Rooms.open` it was worked out for. */
  opening = -1;
  /** Where the holding should be. One that is outside may only move toward it. */
  low = 0;
  high = 0;
  /** How far today's trade may take it. */
  floor = 0;
  ceiling = 0;
  minLong = 0;
  minShort = 0;
  minBuy = 0;
  minSell = 0;
}

/** An asset rule in one shape: for a least size, `low` is that of a sale or short position, and `high` the other. */
interface FlatRule {
  readonly bit: number;
  readonly ofTrade: boolean;
  readonly isRange: boolean;
  readonly unit: AssetRule["unit"];
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** How far outside, in money, a holding may stand. */
  readonly tolerance: number;
}

const FORCED = breachBit("forcedTrade");
/** A bound that falls this close past a whole number of units is on it. */
const HAIR = 1e-9;

/** The rules on single assets, for one path on one day. An asset's room is worked out when it is first asked for. */
export class Rooms {
  /** The assets that have to be traded or held even if they are not held now. */
  readonly required: readonly number[];
  /** A cap on every position for today, in money. It must be set before any room is asked for. */
  mostValue = Infinity;
  private readonly rules: readonly FlatRule[];
  private readonly rooms: readonly Room[];
  private readonly ticket: Ticket;
  private readonly outlook: Outlook;
  private opening = 0;
  private path!: Path;
  private session!: Session;

  constructor({ mandate, positionTolerance, forcedTrade }: Rules, ticket: Ticket, outlook: Outlook) {
    this.rules = mandate.assetRules
      .filter(({ key }) => key !== "tradable")
      .map((rule) => flatten(rule, positionTolerance));
    this.rooms = Array.from({ length: mandate.size }, () => new Room());
    this.required = [...this.rooms.keys()].filter(
      (asset) =>
        forcedTrade?.[asset] ||
        this.rules.some(({ isRange, low, high }) => isRange && (low[asset] > 0 || high[asset] < 0)),
    );
    this.ticket = ticket;
    this.outlook = outlook;
  }

  open(path: Path, session: Session): void {
    this.path = path;
    this.session = session;
    this.opening++;
    this.mostValue = Infinity;
  }

  /** The units held once the ticket is filled. */
  holding(asset: number): number {
    return this.path.book.units[asset] + this.ticket.units[asset];
  }

  /** Makes it today's duty to get out of the asset. */
  close(asset: number): void {
    const room = this.of(asset);
    if (room.low <= 0 && room.high >= 0) room.low = room.high = 0;
  }

  /** The most whole units that can be bought (`direction` 1) or sold (−1), without passing through zero. */
  reach(asset: number, direction: number): number {
    if (!(this.session.quotes[asset] > 0)) return 0;
    const { low, high, floor, ceiling } = this.of(asset);
    const holding = this.holding(asset);
    const units = direction > 0 ? Math.min(high, ceiling) - holding : holding - Math.max(low, floor);
    return Math.max(0, Math.floor((holding * direction < 0 ? Math.min(units, Math.abs(holding)) : units) + HAIR));
  }

  /** Whether it is a limit on the day's trade, and none on the holding, that stops the asset from going further. */
  isThrottled(asset: number, direction: number): boolean {
    if (this.ticket.units[asset] * direction <= 0) return false;
    const { low, high, floor, ceiling } = this.of(asset);
    return this.holding(asset) !== 0 && (direction > 0 ? ceiling < high : floor > low);
  }

  /** The whole units that would bring the holding within its rules; negative for a sale. */
  duty(asset: number): number {
    if (!(this.session.quotes[asset] > 0)) return 0;
    const { low, high, minLong, minShort } = this.of(asset);
    const holding = this.holding(asset);
    const least = holding > 0 ? Math.max(low, Math.min(minLong, high)) : low;
    const most = holding < 0 ? Math.min(high, Math.max(-minShort, low)) : high;
    if (holding > most + HAIR) return Math.floor(most - holding + HAIR);
    return holding < least - HAIR ? Math.ceil(least - holding - HAIR) : 0;
  }

  /** The most units, up to `units`, that respect the least sizes of trades and holdings; 0 if none do. */
  fit(asset: number, direction: number, units: number): number {
    const { minLong, minShort, minBuy, minSell } = this.of(asset);
    const holding = this.holding(asset);
    const after = holding + direction * units;
    const least = after > 0 ? minLong : minShort;
    let allowed = units;
    if (after !== 0 && Math.abs(after) < least - HAIR) {
      if (holding === 0) return 0;
      if (holding * direction < 0) allowed = Math.floor(Math.abs(holding) - least + HAIR);
    }
    const trade = this.ticket.units[asset] + direction * allowed;
    return allowed < 1 || (trade !== 0 && Math.abs(trade) < (trade > 0 ? minBuy : minSell) - HAIR) ? 0 : allowed;
  }

  /**
   * The keys that the asset is in breach of after the trade, as bits, or `REFUSED` if the trade has made a breach worse.
   * `drift` is the share by which costs and rounding may have moved the gross value, and with it every weight.
   */
  audit(asset: number, nav: number, gross: number, drift: number): number {
    const { book, owed, firstNav } = this.path;
    const trade = this.ticket.units[asset];
    const price = this.session.marks[asset] || 0;
    let bits = owed?.[asset] && (owed[asset] - trade) * owed[asset] > 0 ? FORCED : 0;
    for (const rule of this.rules) {
      const before = rule.ofTrade ? 0 : book.units[asset];
      const value = (before + trade) * worthOf(rule, price, nav / firstNav, gross);
      const excess = excessUnder(rule, asset, value);
      if (excess <= HAIR * Math.abs(value)) continue;
      const earlier = excessUnder(rule, asset, before * worthOf(rule, price, book.nav / firstNav, book.gross));
      const excused = trade !== 0 && earlier === 0 ? 0 : drift * Math.abs(value);
      if (excess > Math.max(earlier, trade === 0 ? rule.tolerance : 0) + excused) return REFUSED;
      if (excess > rule.tolerance) bits |= rule.bit;
    }
    return bits;
  }

  private of(asset: number): Room {
    const room = this.rooms[asset];
    if (room.opening === this.opening) return room;
    const held = this.path.book.units[asset];
    room.opening = this.opening;
    room.high = this.mostValue / this.session.marks[asset];
    room.low = -room.high;
    room.floor = -Infinity;
    room.ceiling = Infinity;
    room.minLong = room.minShort = room.minBuy = room.minSell = 0;
    for (const rule of this.rules) this.apply(rule, asset, held, room);
    if (room.low > room.high) room.low = room.high = Math.abs(room.low) < Math.abs(room.high) ? room.low : room.high;
    const owed = this.path.owed?.[asset] ?? 0;
    if (owed > 0) room.low = Math.max(room.low, Math.min(room.high, held + owed));
    if (owed < 0) room.high = Math.min(room.high, Math.max(room.low, held + owed));
    return room;
  }

  private apply(rule: FlatRule, asset: number, held: number, room: Room): void {
    const { scaleLow, scaleHigh, grossLow, grossHigh } = this.outlook;
    const price = this.session.marks[asset];
    // The units that one of the rule's own comes to, at either end of the outlook. Each bound takes the stricter.
    const few = 1 / worthOf(rule, price, scaleLow, grossLow);
    const many = 1 / worthOf(rule, price, scaleHigh, grossHigh);
    let low = rule.low[asset] * (rule.low[asset] > 0 ? many : few);
    let high = rule.high[asset] * (rule.isRange && rule.high[asset] > 0 ? few : many);
    if (rule.tolerance > 0 && held !== 0 && excessUnder(rule, asset, held / few) <= rule.tolerance) {
      // A holding that stands within the tolerance may stay where it is.
      low = rule.isRange ? Math.min(low, held) : Math.min(low, held < 0 ? -held : low);
      high = rule.isRange ? Math.max(high, held) : Math.min(high, held > 0 ? held : high);
    }
    if (rule.isRange && rule.ofTrade) {
      room.floor = Math.max(room.floor, held + Math.min(low, 0));
      room.ceiling = Math.min(room.ceiling, held + Math.max(high, 0));
      if (low > 0) room.low = Math.max(room.low, held + low);
      if (high < 0) room.high = Math.min(room.high, held + high);
    } else if (rule.isRange) {
      room.low = Math.max(room.low, low);
      room.high = Math.min(room.high, high);
    } else if (rule.ofTrade) {
      room.minSell = Math.max(room.minSell, low);
      room.minBuy = Math.max(room.minBuy, high);
    } else {
      room.minShort = Math.max(room.minShort, low);
      room.minLong = Math.max(room.minLong, high);
    }
  }
}

function flatten(rule: AssetRule, positionTolerance: number): FlatRule {
  const isRange = "range" in rule;
  return {
    bit: breachBit(rule.key),
    ofTrade: rule.of === "trade",
    isRange,
    unit: rule.unit,
    low: isRange ? rule.range.low : rule.least.down,
    high: isRange ? rule.range.high : rule.least.up,
    tolerance: rule.key === "positions" && rule.of === "holding" ? positionTolerance : 0,
  };
}

/** What one unit of an asset counts for under a rule. */
function worthOf({ unit }: FlatRule, price: number, scale: number, gross: number): number {
  if (unit === "units") return 1;
  return price / (unit === "money" ? scale : gross);
}

function excessUnder({ isRange, low, high }: FlatRule, asset: number, value: number): number {
  if (isRange) return excessOf(value, low[asset], high[asset]);
  return value === 0 ? 0 : Math.max(0, (value > 0 ? high[asset] : low[asset]) - Math.abs(value));
}
