import { boxHeight } from "../model/geometry.ts";
import type { FuplaPage, FuplaPoint, FuplaWire } from "../model/page.ts";
import { UNIT } from "./svg.ts";

/** A rectangle in pixels. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The rectangle between two points of the grid. */
export function areaBetween({ from, to }: FuplaWire): Area {
  return {
    left: Math.min(from.x, to.x) * UNIT,
    top: Math.min(from.y, to.y) * UNIT,
    right: Math.max(from.x, to.x) * UNIT,
    bottom: Math.max(from.y, to.y) * UNIT,
  };
}

export function pixels({ x, y }: FuplaPoint): FuplaPoint {
  return { x: x * UNIT, y: y * UNIT };
}

/** What is taken on a page, so that each label can keep clear of the rest. */
export class Space {
  readonly #taken: Area[];

  constructor(page: FuplaPage) {
    const boxes = page.boxes.map((box) => ({ from: box, to: { x: box.x + box.width, y: box.y + boxHeight(box) } }));
    const points = page.connectors.map((connector) => ({ from: connector, to: connector }));
    this.#taken = [...boxes, ...page.wires, ...points].map(areaBetween);
  }

  take(area: Area): void {
    this.#taken.push(area);
  }

  /** The free pixels from a point to the left (-1) or the right (1), for a label of this height. */
  room({ x, y }: FuplaPoint, direction: -1 | 1, height: number): number {
    let room = Infinity;
    for (const { left, top, right, bottom } of this.#taken) {
      const distance = direction === 1 ? left - x : x - right;
      if (distance > 0 && top < y + height / 2 && bottom > y - height / 2) room = Math.min(room, distance);
    }
    return room;
  }

  isFree(area: Area): boolean {
    return !this.#taken.some(
      ({ left, top, right, bottom }) =>
        left < area.right && right > area.left && top < area.bottom && bottom > area.top,
    );
  }

  /** The smallest rectangle around all that is taken. */
  get bounds(): Area {
    return this.#taken.reduce(
      (all, area) => ({
        left: Math.min(all.left, area.left),
        top: Math.min(all.top, area.top),
        right: Math.max(all.right, area.right),
        bottom: Math.max(all.bottom, area.bottom),
      }),
      this.#taken[0] ?? { left: 0, top: 0, right: 0, bottom: 0 },
    );
  }
}
