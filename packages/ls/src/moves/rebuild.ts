/**
 * Ruin and recreate: strings of nodes near one another are taken out of a tour, and put back one by one
 * where the network finds them cheapest (Christiaens and Vanden Berghe, Transportation Science 54, 2020).
 */
import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Links } from './links.js';
import { type Field, type Move, shortLength } from './move.js';

const MAX_REMOVED = 14;
const MAX_STRING = 8;
/** The places for a node that the network is asked about, and the nodes after a place at which a partner may go. */
const MAX_PROBES = 12;
const MAX_REACH = 24;
/** The chance that a place is overlooked. */
const BLINK = 0.02;
const MAX_PLACES = 1024;

export class Rebuild implements Move {
  readonly name: string = 'rebuild';
  readonly starts: Move['starts'];
  readonly isAimed: boolean = true;
  private readonly field: Field;
  private readonly links: Links;
  private readonly distances: ArcCosts;
  /** The nodes to be put back, and for each its partner that comes later, or -1. */
  private readonly removed: number[] = [];
  private readonly followers: Int32Array;
  /** The places for the node at hand: the nodes that it and its partner would follow, and the detour. */
  private readonly befores: Int32Array = new Int32Array(2 * MAX_PLACES);
  private readonly detours: Float64Array = new Float64Array(MAX_PLACES);
  private placeCount: number = 0;
  private readonly stamps: Int32Array;
  private stamp: number = 0;

  constructor(field: Field, links: Links, distances: ArcCosts) {
    this.starts = links.ring.successors;
    this.field = field;
    this.links = links;
    this.distances = distances;
    this.followers = new Int32Array(links.count);
    this.stamps = new Int32Array(links.count);
  }

  make(centre: number): boolean {
    const { links, removed } = this;
    const { network, random } = this.field;
    removed.length = 0;
    const wanted = 2 + random.below(MAX_REMOVED - 1);
    for (let tries = wanted; tries > 0 && removed.length < wanted; tries--) {
      const length = 1 + random.below(Math.min(MAX_STRING, wanted - removed.length));
      let node = links.along(
        tries === wanted ? centre : links.neighbour(centre),
        -random.below(length),
      );
      for (let left = length; left > 0 && !links.isOut(node); left--) {
        const next = links.next(node);
        this.takeOut(node);
        node = next;
      }
    }
    if (!links.finish(removed.length > 0, true) || !network.propagate()) return false;
    for (const node of random.shuffle(removed))
      if (!this.putBack(node, this.followers[node])) return false;
    return true;
  }

  private takeOut(node: number): void {
    const { links } = this;
    const partner = links.ring.partners[node];
    if (!links.mayTakeOut(node)) return;
    const isPair = partner >= 0 && links.mayTakeOut(partner);
    const isFirst = !isPair || links.comesFirst(node, partner);
    links.takeOut(node);
    if (isPair) links.takeOut(partner);
    this.removed.push(isFirst ? node : partner);
    this.followers[isFirst ? node : partner] = !isPair ? -1 : isFirst ? partner : node;
  }

  /** Asks about the places in the order of their detours, until one adds no violation. */
  private putBack(node: number, follower: number): boolean {
    const { field, detours } = this;
    const { network } = field;
    const { violations, cells } = network;
    const { mark } = cells;
    const { touchedCount } = violations;
    let [best, least] = [-1, Infinity];
    this.findPlaces(node, follower);
    for (let probes = follower < 0 ? MAX_PROBES : 2 * MAX_PROBES; probes > 0; probes--) {
      let place = 0;
      for (let i = 1; i < this.placeCount; i++) if (detours[i] < detours[place]) place = i;
      if (this.placeCount === 0 || detours[place] === Infinity) break;
      detours[place] = Infinity;
      network.steps += this.placeCount >> 3;
      const isValued = this.insert(node, follower, place) && network.propagate(least);
      if (isValued && field.energy() < least) {
        if (violations.isCleanSince(touchedCount)) return true;
        [best, least] = [place, field.energy()];
      }
      network.undo(mark);
    }
    return best >= 0 && this.insert(node, follower, best) && network.propagate();
  }

  private insert(node: number, follower: number, place: number): boolean {
    const { links, befores } = this;
    links.insertAfter(befores[2 * place], node);
    if (follower >= 0) links.insertAfter(befores[2 * place + 1], follower);
    return links.finish(true, true);
  }

  private findPlaces(node: number, follower: number): void {
    const { links } = this;
    const { random } = this.field;
    this.placeCount = 0;
    this.stamp++;
    for (const other of links.nearest(node)) {
      if (links.isOut(other) || links.isAnchor(other)) continue;
      this.consider(other, node, follower);
      this.consider(links.previous(other), node, follower);
    }
    const { anchors } = links;
    let hasEmpty = false;
    for (
      let left = anchors.length, i = random.below(left);
      left > 0;
      left--, i = (i + 1) % anchors.length
    ) {
      const isEmpty = links.isAnchor(links.next(anchors[i]));
      if (isEmpty ? hasEmpty : anchors.length > MAX_REACH && shortLength(2, 0.5, random) > 1)
        continue;
      const count = this.placeCount;
      this.consider(anchors[i], node, follower);
      if (!isEmpty) this.consider(links.previous(anchors[i]), node, follower);
      hasEmpty ||= isEmpty && this.placeCount > count;
    }
  }

  private consider(before: number, node: number, follower: number): void {
    const { links, distances } = this;
    const { network, random } = this.field;
    if (this.stamps[before] === this.stamp) return;
    this.stamps[before] = this.stamp;
    network.steps += 2;
    const after = links.next(before);
    const { forbidden } = distances;
    if (distances.of(before, node) >= forbidden || random.fraction() < BLINK) return;
    const detour = distances.detour(before, node, after);
    if (follower < 0) return this.add(before, -1, detour);
    this.add(before, node, detour + distances.detour(node, follower, after));
    for (
      let at = after, left = MAX_REACH;
      left > 0 && !links.isAnchor(at);
      left--, at = links.next(at)
    ) {
      this.add(before, at, detour + distances.detour(at, follower, links.next(at)));
      network.steps++;
    }
  }

  private add(before: number, followerBefore: number, detour: number): void {
    if (this.placeCount === MAX_PLACES || 2 * detour >= this.distances.forbidden) return;
    this.befores[2 * this.placeCount] = before;
    this.befores[2 * this.placeCount + 1] = followerBefore;
    this.detours[this.placeCount++] = detour;
  }
}
