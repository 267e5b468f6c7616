import { plantCostOf, plantOf } from '@tutti-cp/concert/planning';
import type { Structure } from '@tutti-cp/concert/structure';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import { variablesOfPlant } from '../plant/clerk.js';
import { PlantSpecialist } from '../plant/plant-specialist.js';
import { Schedule } from '../plant/schedule.js';
import { Works } from '../plant/works.js';
import { Remainder, isLeft } from '../remainder/remainder.js';
import { weighed } from '../remainder/weighing.js';

/**
 * For tasks on resources. Unless it `isNeeded`, a model with side constraints is left to annealing, which
 * computes more of it. `hint` has values by the variables' indices, with `NaN` for none.
 */
export function* plantSpecialist(
  structure: Structure,
  isNeeded: boolean,
  measures: readonly Measure[],
  hint: ArrayLike<number>,
  random: Random,
): Work<PlantSpecialist | undefined> {
  const { model, resources } = structure;
  const plant = isNeeded || resources.length > 0 ? yield* plantOf(structure) : undefined;
  const form = plant && weighed(model.objectives);
  if (plant === undefined || form?.isExact !== true) return undefined;
  const cost = plantCostOf(plant, form);
  const leftovers = { constraints: plant.others, cost: cost.rest, held: variablesOfPlant(plant) };
  yield 4 * leftovers.held.size;
  if (!isNeeded && isLeft(model, leftovers)) return undefined;
  const remainder = yield* Remainder.of(model, leftovers, measures, random);
  const works = new Works(plant, cost);
  yield 16 * works.modes.length;
  if (remainder === 'too large' || !works.isWorkable) return undefined;
  return new PlantSpecialist(
    model,
    new Schedule(works),
    [form, cost.rest],
    remainder,
    hint,
    random,
  );
}
