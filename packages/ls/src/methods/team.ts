import type { IntVar, Model, Solution } from '@tutti-cp/concert';
import { type OpeningContext, type Work, measures } from '@tutti-cp/solver';
import { Annealer } from '../annealing/annealer.js';
import { structuresOf } from '../annealing/description.js';
import { costOfSolution } from '../evaluation/working-solution.js';
import { specialistFor } from '../recognition/recognition.js';
import { Patience } from '../specialists/patience.js';
import type { Specialist } from '../specialists/specialist.js';
import { TourWalk } from '../specialists/tours/tour-walk.js';

/** The member that found the latest solution gets this many times the work of each other one. */
const FAVOUR = 6;
/** After this much work without any solution, the model is searched without its dependents too. */
const PLAIN_AFTER = 10_000_000;
/** The least work without gain that counts as stagnation. It is longer for a team that has gained often, or for a large tour, whose search cools slowly. */
const PATIENCE = { least: 700_000, long: 8_000_000, gains: 5, variables: 100 } as const;
/** Compiling runs once, so its code is cold and a step of it takes this many units. */
const COMPILING = 4;
/** The work that a specialist has before anything is compiled. */
const HEAD_START = 100_000;

export type Member = Specialist | Annealer;

export type TeamContext = Pick<
  OpeningContext,
  'model' | 'registry' | 'random' | 'hint' | 'recognise'
>;

/**
 * The local searches of one solve: the specialist for the model's structure if there is one, and unless
 * that sees the whole model, annealing. What a specialist cannot judge, annealing completes or refutes.
 */
export class Team {
  readonly specialist: Specialist | undefined;
  /** All the work so far, and that of the members' searches. */
  work: number = 0;
  searched: number = 0;
  /** Its solutions that have been the best of the whole search. */
  gains: number = 0;
  /** Its runs that have found a better one. A large engine is told of few of those. */
  advances: number = 0;
  private readonly context: TeamContext;
  /** The work that each member has had, each part divided by its share at the time. */
  private readonly debts: Map<Member, number> = new Map();
  private readonly patience: Patience = new Patience(PATIENCE.least);
  private readonly longPatience: Patience = new Patience(PATIENCE.long);
  /** The member with the best solution, and whether that is still to be taken. */
  private leader: Member | undefined = undefined;
  private hasNews: boolean = false;
  private known: Solution | undefined = undefined;
  /** What is done before any more search. */
  private errand: Work | undefined = undefined;
  /** How many annealers have been tried: the second is the plain one. */
  private kinds: number = 0;
  /** Doubles with each of the specialist's proposals that comes to nothing. */
  private distrust: number = 1;
  private hasProposal: boolean = false;

  private constructor(context: TeamContext, specialist: Specialist | undefined) {
    this.context = context;
    this.specialist = specialist;
    if (specialist === undefined) return;
    context.recognise(specialist.structure);
    this.debts.set(specialist, 0);
  }

  static *of(context: TeamContext): Work<Team> {
    const { model, random, registry, hint } = context;
    return new Team(
      context,
      yield* specialistFor(model, random, registry.all(measures), valuesOf(hint, model)),
    );
  }

  get annealer(): Annealer | undefined {
    return [...this.debts.keys()].find(
      (each: Member): each is Annealer => each instanceof Annealer,
    );
  }

  /** Whether a specialist is all that the model needs. */
  get isSpecial(): boolean {
    return this.specialist?.setting.seesAll === true;
  }

  get isStagnant(): boolean {
    const { outlook = 'proof' } = this.specialist ?? {};
    if (outlook !== 'proof') return outlook === 'struggle' && this.longPatience.isSpent;
    const isPromising = this.isSpecial
      ? this.context.model.variables.length > PATIENCE.variables &&
        this.specialist instanceof TourWalk
      : this.gains >= PATIENCE.gains;
    if (!isPromising) return this.patience.isSpent;
    return this.longPatience.isSpent && this.work > (this.specialist?.warmUp ?? 0);
  }

  /** True if the model has turned out to suit no local search. */
  get isIdle(): boolean {
    return this.debts.size === 0 && this.kinds === 2 && this.errand === undefined;
  }

  /** Searches for about that much work, and returns how much it took. */
  run(slice: number): number {
    const errand = (this.errand ??= this.nextErrand());
    const isCompiling = this.debts.size < this.kinds + Number(this.specialist !== undefined);
    let work = 0;
    while (errand !== undefined && this.errand === errand && work < slice) {
      const step = errand.next();
      if (step.done === true) this.errand = undefined;
      else work += (isCompiling ? COMPILING : 1) * step.value;
    }
    if (errand === undefined) this.searched += work = this.search(slice);
    this.work += work;
    return work;
  }

  /** The member that has found a better solution since the last call, if one has. */
  takeNews(): Member | undefined {
    const { hasNews } = this;
    this.hasNews = false;
    return hasNews ? this.leader : undefined;
  }

  /** Tells the members of a solution, which those take up that have none as good. */
  learn(best: Solution, isOwn: boolean = false): void {
    if (isOwn && this.known !== best) this.gains++;
    const cost = costOfSolution(best);
    this.known = best;
    for (const member of this.debts.keys()) if (cost < member.bestCost) member.adopt(best);
  }

  private search(slice: number): number {
    const { debts, specialist } = this;
    const least = Math.min(...debts.values());
    const member = [...debts.keys()].find((each: Member): boolean => debts.get(each) === least);
    if (member === undefined) return 1;
    const { records } = member;
    const work = member.run(slice);
    const isGain = member.records > records;
    const isWhole = member !== specialist || specialist.setting.isSelfSufficient;
    debts.set(
      member,
      least +
        (work * (member === specialist ? this.distrust : 1)) /
          (member === this.leader ? FAVOUR : 1),
    );
    this.hasProposal ||= isGain && !isWhole;
    this.spend(work, isGain && isWhole);
    if (isGain && isWhole) this.promote(member);
    return work;
  }

  private spend(work: number, isGain: boolean): void {
    this.patience.spend(work, isGain);
    this.longPatience.spend(work, isGain);
  }

  private promote(member: Member): void {
    if (member.bestCost > (this.leader?.bestCost ?? Infinity)) return;
    this.leader = member;
    this.hasNews = true;
    this.advances++;
  }

  private nextErrand(): Work | undefined {
    const { specialist, annealer, kinds, searched } = this;
    if (this.isSpecial) return undefined;
    if (kinds === 0)
      return specialist === undefined || searched >= HEAD_START ? this.join(false) : undefined;
    const isEmptyHanded = this.known === undefined && this.leader === undefined;
    if (kinds === 1 && (annealer === undefined || (isEmptyHanded && searched > PLAIN_AFTER)))
      return this.join(true);
    return this.hasProposal && specialist && annealer
      ? this.judge(specialist, annealer)
      : undefined;
  }

  private join(isPlain: boolean): Work {
    this.kinds++;
    return this.enrol(isPlain);
  }

  private *enrol(isPlain: boolean): Work {
    const { context, debts } = this;
    const { model, registry, random, hint } = context;
    const annealer = yield* Annealer.of(
      model,
      registry.all(measures),
      random,
      isPlain,
      valuesOf(hint, model),
    );
    if (annealer === undefined) return;
    if (this.annealer === undefined)
      for (const each of structuresOf(annealer.compiled)) context.recognise(each);
    if (this.known !== undefined) annealer.adopt(this.known);
    debts.set(annealer, debts.size === 0 ? 0 : Math.min(...debts.values()));
  }

  private *judge(specialist: Specialist, annealer: Annealer): Work {
    this.hasProposal = false;
    if (specialist.bestCost >= annealer.bestCost) return;
    if (yield* annealer.consider(valuesOf(specialist.assignment(), this.context.model))) {
      this.distrust = 1;
      this.spend(0, true);
      this.promote(annealer);
      this.debts.set(specialist, Math.min(...this.debts.values()) - FAVOUR * HEAD_START);
    } else {
      this.distrust *= 2;
      if (this.known !== undefined) specialist.adopt(this.known);
    }
  }
}

/** By the variables' indices, with `NaN` where there is none; or nothing at all. */
function valuesOf(pairs: readonly (readonly [IntVar, number])[], { variables }: Model): number[] {
  const values = pairs.length === 0 ? [] : variables.map((): number => NaN);
  for (const [variable, value] of pairs)
    if (variables[variable.index] === variable) values[variable.index] = value;
  return values;
}

/** Teams that have begun before their search has, by its source of randomness or by its solver's registry. */
export const teams: WeakMap<object, Team> = new WeakMap();
