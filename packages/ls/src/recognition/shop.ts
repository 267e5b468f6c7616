import { type Constraint, type IntVar, isVariable, kinds } from '@tutti-cp/concert';
import {
  type Affine,
  type Definitions,
  LinearForm,
  type Resource,
  type Structure,
} from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { Schedule } from '../specialists/shop/schedule.js';
import { ShopSearch } from '../specialists/shop/shop-search.js';
import { NO_MACHINE, type Precedence, type Shop, isSchedulable } from '../specialists/shop/shop.js';
import { type Specialist, settingOf } from '../specialists/specialist.js';

/** The resources to schedule: the `noOverlap`s, or else all. None, if one of those is no plain machine. */
function machinesOf({ resources }: Structure): readonly Resource[] {
  const stated = resources.filter(({ constraint }: Resource): boolean =>
    kinds.noOverlap.matches(constraint),
  );
  const chosen = stated.length > 0 ? stated : resources;
  return chosen.every(({ isMachine }: Resource): boolean => isMachine) ? chosen : [];
}

/**
 * For a job shop in the wide sense: tasks of fixed duration on one machine each, precedences
 * without cycles, and a makespan.
 */
export function* shopSpecialist(
  structure: Structure,
  random: Random,
): Work<Specialist | undefined> {
  const resources = machinesOf(structure);
  const nodes = new Map<IntVar, number>();
  const places: Affine[] = [];
  const durations: number[] = [];
  const machines: number[] = [];
  const add = (place: Affine, duration: number, machine: number): number => {
    if (place.variable !== undefined) nodes.set(place.variable, places.length);
    durations.push(duration);
    machines.push(machine);
    return places.push(place) - 1;
  };
  const nodeOf = (variable: IntVar): number =>
    nodes.get(variable) ?? add({ variable, scale: 1, offset: 0 }, 0, NO_MACHINE);
  for (const [machine, { tasks, isStrict }] of resources.entries()) {
    for (const { start, duration, presence } of tasks) {
      const place = LinearForm.of(start).asAffine();
      const isPlain = typeof duration === 'number' && duration >= 0 && presence === undefined;
      if (!isPlain || place?.scale !== 1 || (place.variable && nodes.has(place.variable)))
        return undefined;
      add(place, duration, duration > 0 || isStrict ? machine : NO_MACHINE);
      yield 8;
    }
  }
  if (places.length === 0) return undefined;

  const fromStarts = yield* structure.definitionsFrom([...nodes.keys()]);
  const { meanings, statements } = fromStarts;
  const absorbed = new Set(resources.map(({ constraint }: Resource): Constraint => constraint));
  const precedences: Precedence[] = [];
  for (const { source, form, relation } of statements.rows) {
    yield 32;
    if (relation !== 'le') continue;
    if (form.asAffine()?.scale === -1) absorbed.add(source);
    const difference = LinearForm.of(form, meanings);
    const [earlier, later] = [1, -1].map((sign: number): IntVar | undefined =>
      variableWith(difference, sign),
    );
    if (earlier === undefined || later === undefined) continue;
    const [from, to] = [nodeOf(earlier), nodeOf(later)];
    const lag = difference.constant - places[from].offset + places[to].offset;
    if (!(lag >= 0)) continue;
    precedences.push({ from, to, lag });
    absorbed.add(source);
  }

  const ends = yield* endsOf(structure, fromStarts);
  const unit = ends?.find(({ variable }: Affine): boolean => variable !== undefined);
  if (ends === undefined || unit === undefined || unit.scale < 0) return undefined;
  const deliveries = new Map<number, number>();
  let floor = -Infinity;
  for (const { variable, scale, offset } of ends) {
    if (variable === undefined) {
      floor = Math.max(floor, offset);
      continue;
    }
    const node = nodeOf(variable);
    const delivery = (offset - unit.offset) / scale - places[node].offset - durations[node];
    if (scale !== unit.scale || !Number.isInteger(delivery)) return undefined;
    deliveries.set(node, Math.max(delivery, deliveries.get(node) ?? -Infinity));
  }
  const costOf = (makespan: number): number => Math.max(floor, unit.scale * makespan + unit.offset);
  const earliest = ({ variable, offset }: Affine): number =>
    statements.least(LinearForm.of(variable ?? 0)) + offset;
  const releases = places.map(earliest);
  const shop: Shop = {
    durations,
    machines,
    machineCount: resources.length,
    releases,
    deliveries,
    precedences,
    costOf,
  };
  if (!isSchedulable(shop)) return undefined;
  const definitions = yield* structure.definitionsFrom([...nodes.keys()]);
  // A schedule keeps what it has absorbed by construction.
  const setting = yield* settingOf(definitions, places, absorbed.has.bind(absorbed), false);
  const schedule = new Schedule(shop);
  yield 4 * durations.length;
  return new ShopSearch(setting, schedule, random);
}

/** In a form of two terms, the variable with that coefficient. */
function variableWith({ terms }: LinearForm, coefficient: number): IntVar | undefined {
  for (const [term, factor] of terms.size === 2 ? terms : []) {
    if (factor === coefficient && isVariable(term)) return term;
  }
  return undefined;
}

/** What the cost is the greatest of. */
function* endsOf(
  { cost }: Structure,
  { model, meanings }: Definitions,
): Work<Affine[] | undefined> {
  const ends: Affine[] = [];
  const forms = [LinearForm.of(cost, meanings)];
  for (const form of forms) {
    yield 16;
    const end = form.asAffine();
    if (end !== undefined) {
      ends.push(end);
      continue;
    }
    const [[term, factor] = [cost, 0]] = form.terms;
    // Maxima that are shared would be opened again and again.
    const mayOpen =
      form.terms.size === 1 && factor > 0 && forms.length <= 8 * model.variables.length;
    if (!mayOpen || !kinds.max.matches(term)) return undefined;
    for (const part of term.args.terms)
      forms.push(LinearForm.of(form.constant).add(factor, part, meanings));
  }
  return ends;
}
