import type { Model } from '@tutti-cp/concert';
import { isPlantKind } from '@tutti-cp/concert/planning';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import type { Specialist } from '../specialists/specialist.js';
import { fleetIn, fleetSpecialist } from './fleet.js';
import { plantSpecialist } from './plant.js';
import { mayBeRota, rotaSpecialist } from './rota.js';
import { shopSpecialist } from './shop.js';
import { tourSpecialist } from './tour.js';

/** A quick look: false means that `specialistFor` would find none. */
export function mayHaveSpecialist(model: Model): boolean {
  const structure = structureOf(model);
  if (fleetIn(structure) !== undefined) return true;
  if (structure.conjuncts.some(isPlantKind) || mayBeRota(structure)) return true;
  return model.objectives.length > 0 && structure.tours.length + structure.resources.length > 0;
}

/** The search for the model's structure, if its objective suits one. `hint` is by the variables' indices. */
export function* specialistFor(
  model: Model,
  random: Random,
  measures: readonly Measure[] = [],
  hint: ArrayLike<number> = [],
): Work<Specialist | undefined> {
  if (!mayHaveSpecialist(model)) return undefined;
  const structure = structureOf(model);
  if (fleetIn(structure) !== undefined)
    return yield* fleetSpecialist(structure, measures, hint, random);
  const needsPlant = structure.conjuncts.some(isPlantKind);
  const plain = needsPlant
    ? undefined
    : ((yield* tourSpecialist(structure, random)) ?? (yield* shopSpecialist(structure, random)));
  const found = plain ?? (yield* plantSpecialist(structure, needsPlant, measures, hint, random));
  return (
    found ?? (mayBeRota(structure) ? yield* rotaSpecialist(structure, hint, random) : undefined)
  );
}
