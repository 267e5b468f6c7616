import type { Model } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import type { Specialist } from '../specialists/specialist.js';
import { machinesOf, shopSpecialist } from './shop.js';
import { tourSpecialist } from './tour.js';

/** A quick look: false means that `specialistFor` would find none. */
export function mayHaveSpecialist(model: Model): boolean {
  const structure = structureOf(model);
  return model.objectives.length > 0 && structure.tours.length + machinesOf(structure).length > 0;
}

/** The search for the model's structure, if its objective suits one. */
export function* specialistFor(model: Model, random: Random): Work<Specialist | undefined> {
  if (!mayHaveSpecialist(model)) return undefined;
  const structure = structureOf(model);
  return (yield* tourSpecialist(structure, random)) ?? (yield* shopSpecialist(structure, random));
}
