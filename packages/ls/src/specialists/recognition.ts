import { type Constraint, type Model, kinds } from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { conjunctsOf, isTour } from '../structure/parts.js';
import { recogniseShop } from './shop/recognition.js';
import type { Specialist, Structure } from './specialist.js';
import { recogniseTour } from './tours/recognition.js';

/** A quick look: false means that `recognise` would find nothing. */
export function mayHaveStructure(model: Model): boolean {
  const isTelling = (each: Constraint): boolean => isTour(each) || kinds.noOverlap.matches(each);
  return model.objectives.length > 0 && conjunctsOf(model).some(isTelling);
}

/** The structure that the kinds of the model's constraints reveal, if its objective suits it. */
export function* recognise(model: Model): Work<Structure | undefined> {
  if (model.objectives.length === 0) return undefined;
  const conjuncts = conjunctsOf(model);
  const tour = conjuncts.find(isTour);
  const resources = conjuncts.filter(kinds.noOverlap.matches);
  return (
    (tour && (yield* recogniseTour(model, tour))) ??
    (resources.length > 0 ? yield* recogniseShop(model, resources) : undefined)
  );
}

/** A specialist for the model's structure, if it has one. */
export function* specialistFor(model: Model, random: Random): Work<Specialist | undefined> {
  const structure = yield* recognise(model);
  return structure && (yield* structure(random));
}
