/** Moves on successors. A stretch never has an anchor in it, so it stays within one route. */
import type { Links } from './links.js';
import { type Field, type Move, shortLength } from './move.js';
import { Rebuild } from './rebuild.js';

const MAX_STRETCH = 64;

export function tourMoves(field: Field, links: Links): Move[] {
  const { random } = field;
  const { ring, count, distances } = links;
  const isInner = (node: number): boolean => !links.isAnchor(node) && !links.isLeftOut(node);
  const someLength = (): number =>
    random.below(8) === 0 ? random.below(MAX_STRETCH) : shortLength(8, 0.4, random) - 1;

  /** Turns the arcs between the two round, and leaves those at the ends to the caller. */
  function turn(first: number, last: number): void {
    for (let at = first, next = links.next(first); at !== last;) {
      const further = links.next(next);
      links.link(next, at);
      at = next;
      next = further;
    }
  }

  /** Or-opt: a stretch that starts or ends with the node goes beside the other. */
  function relocate(node: number, other: number): boolean {
    const isAfter = random.below(2) === 0;
    const isTurned = random.below(4) === 0;
    const far = links.along(node, isAfter === isTurned ? -someLength() : someLength());
    const [first, last] =
      isAfter === isTurned ? [links.isAnchor(far) ? links.next(far) : far, node] : [node, far];
    if (links.spans(first, last, other) || links.next(last) === first) return false;
    links.link(links.previous(first), links.next(last));
    const before = isAfter ? other : links.previous(other);
    const after = links.next(before);
    if (isTurned) turn(first, last);
    links.link(before, isTurned ? last : first);
    links.link(isTurned ? first : last, after);
    return true;
  }

  /** Two stretches change places: those that start with `first` and after `before`. The second may be empty. */
  function exchange(first: number, before: number, steps: number, otherSteps: number): boolean {
    const last = links.along(first, steps);
    const otherLast = links.along(before, otherSteps);
    const [previous, after] = [links.previous(first), links.next(last)];
    const [otherFirst, otherAfter] = [links.next(before), links.next(otherLast)];
    if (
      links.spans(previous, last, before) ||
      links.spans(before, otherLast, previous) ||
      after === first
    )
      return false;
    links.link(before, first);
    links.link(last, otherAfter);
    links.link(previous, otherLast === before ? after : otherFirst);
    if (otherLast !== before) links.link(otherLast, after);
    return true;
  }

  const cross = (node: number, other: number): boolean =>
    exchange(
      node,
      random.below(2) === 0 ? other : links.previous(other),
      someLength(),
      1 + someLength(),
    );

  /** 2-opt*: two routes change their ends. */
  const swapTails = (node: number, other: number): boolean => exchange(node, other, count, count);

  /** 2-opt within a route. */
  function reverse(node: number, other: number): boolean {
    const isAhead = links.spans(node, links.along(node, MAX_STRETCH), other);
    const [before, last] = isAhead ? [node, other] : [other, node];
    const first = links.next(before);
    if (first === last || links.next(last) === before) return false;
    if (!isAhead && !links.spans(before, links.along(before, MAX_STRETCH), last)) return false;
    const after = links.next(last);
    turn(first, last);
    links.link(before, last);
    links.link(first, after);
    return true;
  }

  /** Puts the node beside the other, and its partner on the same side of it as before. */
  function placePair(node: number, partner: number, before: number, isPartnerLater: boolean): void {
    links.insertAfter(before, node);
    const steps =
      random.below(2) === 0
        ? shortLength(MAX_STRETCH, 0.5, random) - 1
        : random.below(MAX_STRETCH >> random.below(4));
    links.insertAfter(
      isPartnerLater ? links.along(node, steps) : links.along(links.previous(node), -steps),
      partner,
    );
  }

  function movePair(node: number, other: number): boolean {
    const partner = ring.partners[node];
    if (partner < 0 || partner === other || !isInner(partner)) return false;
    const isPartnerLater = links.comesFirst(node, partner);
    links.remove(node);
    links.remove(partner);
    placePair(node, partner, random.below(2) === 0 ? other : links.previous(other), isPartnerLater);
    return true;
  }

  function swapPairs(node: number, other: number): boolean {
    const [partner, otherPartner] = [ring.partners[node], ring.partners[other]];
    if (partner < 0 || otherPartner < 0 || new Set([node, other, partner, otherPartner]).size < 4)
      return false;
    if (!isInner(other) || !isInner(partner) || !isInner(otherPartner)) return false;
    const [isPartnerLater, isOtherLater] = [
      links.comesFirst(node, partner),
      links.comesFirst(other, otherPartner),
    ];
    links.remove(partner);
    links.remove(otherPartner);
    const before = links.previous(node);
    if (before === other || links.next(node) === other) return false;
    const otherBefore = links.previous(other);
    links.remove(node);
    links.remove(other);
    placePair(node, partner, otherBefore, isPartnerLater);
    placePair(other, otherPartner, before, isOtherLater);
    return true;
  }

  /** A whole route, with its anchor, goes before another anchor. */
  function moveRoute(): boolean {
    const { anchors } = links;
    const [first, other] = [
      anchors[random.below(anchors.length)],
      anchors[random.below(anchors.length)],
    ];
    const last = links.along(first, count);
    if (other === first || other === links.next(last)) return false;
    links.link(links.previous(first), links.next(last));
    links.link(links.previous(other), first);
    links.link(last, other);
    return true;
  }

  /** Takes a node in or leaves it out, and half the time does the opposite with another. */
  function toggle(node: number): boolean {
    if (links.isAnchor(node) && !ring.domains[node].has(node)) return false;
    const wasOut = links.isLeftOut(node);
    if (!flip(node)) return false;
    const other = random.below(2) === 0 ? links.neighbour(node) : random.below(count);
    return (
      random.below(2) === 0 || other === node || links.isLeftOut(other) === wasOut || flip(other)
    );
  }

  function flip(node: number): boolean {
    if (!links.isLeftOut(node)) {
      links.remove(node);
      return true;
    }
    let other = links.neighbour(node);
    for (let left = count; left > 0 && links.isLeftOut(other); left--)
      other = left > count - 8 ? links.neighbour(node) : (other + 1) % count;
    if (
      links.isLeftOut(other) &&
      !ring.domains.every((_: unknown, each: number): boolean => links.isLeftOut(each))
    )
      return false;
    if (other !== node)
      links.insertAfter(random.below(2) === 0 ? other : links.previous(other), node);
    return other !== node;
  }

  const choices: Record<string, (node: number) => number> = {
    near: (node: number): number => links.neighbour(node),
    along: (node: number): number =>
      links.along(node, (2 * random.below(2) - 1) * (1 + shortLength(count, 0.8, random))),
  };
  const changes: Record<string, (node: number, other: number) => boolean> = {
    relocate,
    cross,
    reverse,
    ...(links.anchors.length > 1 && { swapTails }),
    ...(ring.partners.some((partner: number): boolean => partner >= 0) && { movePair, swapPairs }),
  };
  const starts = ring.successors;
  const moves = Object.entries(changes).flatMap(
    ([name, change]: [string, (node: number, other: number) => boolean]): Move[] =>
      Object.entries(choices)
        .filter(
          ([choice]: [string, unknown]): boolean =>
            choice === 'near' || [relocate, cross, reverse].includes(change),
        )
        .map(([choice, choose]: [string, (node: number) => number]): Move => ({
          name: `${name} ${choice}`,
          starts,
          isAimed: true,
          make(at: number): boolean {
            // The arc out of a node is as much its successor's fault.
            const node = links.isAnchor(at) || random.below(2) === 0 ? links.next(at) : at;
            const other = choose(node);
            return (
              isInner(node) &&
              other !== node &&
              !links.isLeftOut(other) &&
              links.finish(change(node, other))
            );
          },
        })),
  );
  if (links.anchors.length > 2 && !ring.mayLeaveOut)
    moves.push({
      name: 'moveRoute',
      starts,
      isAimed: false,
      make: (): boolean => links.finish(moveRoute()),
    });
  if (distances !== undefined) moves.push(new Rebuild(field, links, distances));
  const make = (at: number): boolean => links.finish(toggle(at));
  return ring.mayLeaveOut ? [...moves, { name: 'toggle', starts, isAimed: true, make }] : moves;
}
