import type { Constraint, IntExpr, Operand } from '../expression.js';
import { subCircuit } from '../graph/circuit.js';
import * as kinds from '../kinds/index.js';
import type { Model, Objective } from '../model.js';
import { constant } from '../operators.js';
import type { IntVar } from '../variable.js';
import { Definitions } from './definitions.js';
import { type Resource, resourceOf } from './resources.js';
import { Statements } from './statements.js';
import { Tour, type TourConstraint, isTour } from './tour.js';
import { type Work, once } from './work.js';

/** The constraints and objectives that count: those of a model, or some of them. */
interface Problem {
  readonly constraints: Iterable<Constraint>;
  readonly objectives: readonly Objective[];
}

/** The one reading of a model. What takes long is done in steps, when it is first asked for. */
export class Structure {
  readonly model: Model;
  readonly revision: number;
  /** The constraints, with conjunctions taken apart. */
  readonly conjuncts: readonly Constraint[];
  readonly objective: Objective | undefined;
  /** The first objective, as something to be made small. */
  readonly cost: IntExpr;
  readonly tours: readonly Tour[];
  readonly statements: () => Work<Statements>;
  private knownResources: readonly Resource[] | undefined = undefined;

  constructor(model: Model, { constraints, objectives }: Problem) {
    const conjuncts = [...constraints];
    const opened = new Set<Constraint>();
    for (const each of conjuncts) {
      if (!kinds.and.matches(each) || opened.has(each)) continue;
      opened.add(each);
      for (const operand of each.args.operands) conjuncts.push(operand);
    }
    this.model = model;
    this.revision = model.revision;
    this.conjuncts =
      opened.size === 0
        ? conjuncts
        : [...new Set(conjuncts)].filter((each: Constraint): boolean => !opened.has(each));
    this.objective = objectives.at(0);
    const { sense, expression = constant(0) } = this.objective ?? {};
    this.cost = sense === 'maximize' ? expression.negate() : expression;
    this.tours = this.conjuncts
      .filter(isTour)
      .map((each: TourConstraint): Tour => new Tour(this, each));
    this.statements = once((): Work<Statements> => Statements.of(model, this.conjuncts));
  }

  get resources(): readonly Resource[] {
    return (this.knownResources ??= this.conjuncts.flatMap(
      (each: Constraint): Resource | [] => resourceOf(each, this.model.constraints) ?? [],
    ));
  }

  *definitionsFrom(decisions: readonly IntVar[]): Work<Definitions> {
    return yield* Definitions.of(this.model, yield* this.statements(), decisions);
  }

  /** The tour with these successors, even if no constraint of the model states it. */
  tourOver(next: readonly Operand[]): Tour {
    const isSame = ({ constraint: { args } }: Tour): boolean =>
      args.next.length === next.length &&
      args.next.every((each: Operand, i: number): boolean => each === next[i]);
    return this.tours.find(isSame) ?? new Tour(this, subCircuit(next) as TourConstraint);
  }
}

const structures: WeakMap<Model, Structure> = new WeakMap();

/** The structure of the model as it stands, which all who ask share; or that of a part of the model. */
export function structureOf(model: Model, part?: Problem): Structure {
  if (part !== undefined && !isWhole(model, part)) return new Structure(model, part);
  if (structures.get(model)?.revision !== model.revision)
    structures.set(model, new Structure(model, model));
  return structures.get(model) as Structure;
}

function isWhole({ constraints, objectives }: Model, part: Problem): boolean {
  const own = constraints.values();
  for (const each of part.constraints) if (each !== own.next().value) return false;
  return own.next().done === true && part.objectives.at(0) === objectives.at(0);
}
