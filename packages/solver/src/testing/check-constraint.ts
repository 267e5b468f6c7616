import {
  type Constraint,
  type ConstraintKind,
  type Domain,
  type IntVar,
  Model,
  and,
} from '@tutti-cp/concert';
import { type FilterLevel, extractors } from '../extraction/extractor.js';
import type { Plugin } from '../registry/plugin.js';
import { Random } from '../branching/random.js';
import { Solver } from '../solver.js';
import { checkEnumeration, checkOptimum } from './answers.js';
import { bruteForce } from './brute-force.js';
import type { Consistency } from './consistency.js';
import { describeModel } from './description.js';
import { CheckError, Fault } from './fault.js';
import { ReasonAudit } from './reason-audit.js';
import { checkRepetition } from './repetition.js';
import { Rig } from './rig.js';
import { Walk } from './walk.js';

/**
 * Makes variables with few values, and returns the constraints to check. It may set an objective, and
 * what it adds to the model itself holds in every form. Its only source of chance must be `random`.
 */
export type Build = (model: Model, random: Random) => Constraint | readonly Constraint[];

/** The options of `checkConstraint`. */
export interface CheckOptions {
  /** The plugins besides the core one. */
  readonly plugins?: readonly Plugin[];
  /** The seed of the first instance; each next one has one more. The default is 0. */
  readonly seed?: number;
  /** The default is 50. */
  readonly instances?: number;
  /** The level of every constraint. By default each has that of its kind. */
  readonly filterLevel?: FilterLevel;
  /** False to leave out the negated, half-reified and reified forms. */
  readonly logical?: boolean;
  /** What propagation of the plain form must reach at every node. */
  readonly consistency?: Consistency;
}

/** What a check has covered, so that a test can make sure that it was not vacuous. */
export interface CheckCounts {
  /** Instances times forms. */
  models: number;
  /** The solutions of the plain forms. */
  solutions: number;
  nodes: number;
  /** Different reasons, of changes and of failures. */
  reasons: number;
}

type Form = 'plain' | 'negated' | 'half-reified' | 'reified';

const FORMS: readonly Form[] = ['plain', 'negated', 'half-reified', 'reified'];
const DIVES = 16;

/**
 * Tests the propagation of random small instances against the predicates of their kinds: no solution
 * is removed, no other assignment is accepted, every reason held and is sound, and `mustRepeat` and
 * `idempotent` are kept to. Throws a `CheckError` at the first fault.
 */
export function checkConstraint(build: Build, options: CheckOptions = {}): CheckCounts {
  const { seed: firstSeed = 0, instances = 50, logical = true } = options;
  if (!Number.isSafeInteger(firstSeed)) {
    throw new CheckError(`seed must be an integer, but is ${firstSeed}`);
  }
  if (!Number.isInteger(instances) || instances < 1) {
    throw new CheckError(`instances must be a positive integer, but is ${instances}`);
  }
  const counts: CheckCounts = { models: 0, solutions: 0, nodes: 0, reasons: 0 };
  for (let seed = firstSeed; seed < firstSeed + instances; seed++) {
    for (const form of logical ? FORMS : FORMS.slice(0, 1)) {
      const model = new Model();
      const random = new Random(seed);
      if (!addInForm(model, [build(model, random)].flat(), form)) break;
      try {
        checkModel(model, form, random, options, counts);
      } catch (cause) {
        const fault = cause instanceof Fault ? cause.message : String(cause);
        const instance = [`in the ${form} form of { seed: ${seed} }:`, ...describeModel(model)];
        throw new CheckError(`${fault}\n${instance.join('\n  ')}`, { cause });
      }
    }
  }
  return counts;
}

/** Returns false if the constraints have no such form. */
function addInForm(model: Model, constraints: readonly Constraint[], form: Form): boolean {
  const isLogical = ({ kind }: Constraint): boolean => (kind as ConstraintKind).logical !== false;
  if (form === 'plain') {
    model.add(constraints);
  } else if (constraints.every(isLogical)) {
    const whole = constraints.length === 1 ? constraints[0] : and(constraints);
    if (form === 'negated') model.add(whole.not());
    else if (form === 'reified') model.add(model.boolVar('truth').iff(whole));
    else model.add(model.boolVar('guard').implies(whole));
  } else {
    return false;
  }
  return true;
}

function checkModel(
  model: Model,
  form: Form,
  random: Random,
  { plugins, filterLevel, consistency }: CheckOptions,
  counts: CheckCounts,
): void {
  const domains = model.variables.map(({ domain }: IntVar): Domain => domain);
  const solutions = bruteForce(model, domains);
  if (solutions === undefined) throw new Fault('there are too many assignments to try them all');
  const solver = new Solver(model, { plugins });
  if (filterLevel !== undefined) {
    for (const { kind } of solver.registry.all(extractors)) {
      solver.setDefaultFilterLevel(kind, filterLevel);
    }
  }

  const rig = new Rig(model, solver.registry, filterLevel);
  const walk = new Walk(rig, solutions, random, form === 'plain' ? consistency : undefined);
  const audit = new ReasonAudit(rig);
  if (rig.isOpen) {
    walk.exhaust(random.shuffle([...model.variables]));
    for (let dive = 0; dive < DIVES; dive++) walk.dive(audit);
    walk.backtrack(0);
    audit.verify(solutions);
    checkRepetition(rig, new Rig(model, solver.registry, filterLevel), random, DIVES);
  }
  checkOptimum(solver, solutions, random.below(2 ** 30));
  checkEnumeration(solver, solutions, random.below(2 ** 30), true);
  checkEnumeration(solver, solutions, random.below(2 ** 30), false);

  counts.models++;
  counts.nodes += walk.nodes;
  counts.reasons += audit.count;
  if (form === 'plain') counts.solutions += solutions.length;
}
