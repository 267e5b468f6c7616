import type { IntVar, Model } from '@tutti-cp/concert';
import type { LinearForm } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import type { Remainder } from '../remainder/remainder.js';
import { WholeSpecialist } from '../remainder/whole-specialist.js';
import { Clerk, ruleFor } from './clerk.js';
import { Dispatch, type Rule } from './dispatch.js';
import { Justification } from './justification.js';
import { ListMoves } from './list-moves.js';
import { PathTabu } from './path-tabu.js';
import type { Schedule } from './schedule.js';
import { type Member, Stud } from './stud.js';
import { Due } from './works.js';

/** The rules that are tried first. */
const RULES: readonly Rule[] = [0.5, 0.1, 0.9].flatMap((urgency: number): Rule[] =>
  [1, 4, 0].map((thrift: number): Rule => ({ urgency, thrift })),
);
/** Temperatures, against the lower quartile of what a move adds. */
const HOT = 0.4;
const COLD = 0.02;
const SAMPLES = 200;
/** The moves for each operation in the first round; how much longer each next one is, and the longest. */
const FIRST_ROUND = 200;
const GROWTH = 1.5;
const MAX_ROUND = 1_000_000;
/** The moves between two changes of the prices, and by how much that of a fault changes. */
const TICK = 64;
const PACE = 1.02;
/** The steps for each operation that tabu search goes on without gain. */
const PATIENCE = 2;
/** The most that a longer duration counts against one of its moves. */
const THRIFT = 0.3;
/** The first size of a population, and its share of blends. */
const STUD = { tabu: [6, 0.7], project: [80, 0] } as const;
/** With more modes or due dates a proof is hard, and with that many operations out of reach unless the first bound gives it. */
const SIZES = { modes: 100, dues: 20, hopeless: 1000 } as const;
/** The small steps: after which a burst of moves ends, and that drawing one takes. Each counts for so many of another specialist's. */
const MAX_BURST = 100_000;
const MOVE_STEPS = 20;
const STEP_WEIGHT = 1.5;
/** The moves of descent between two samples. */
const SAMPLING_MOVES = 10;

/**
 * The search on the order of a plant's operations. It dispatches a few schedules. For a makespan it then breeds
 * more, improving each by tabu search or by justification; for all else it anneals, in ever longer rounds.
 */
export class PlantSpecialist extends WholeSpecialist {
  readonly structure: string = 'operations with their modes and resources';
  private readonly schedule: Schedule;
  private readonly dispatch: Dispatch;
  private readonly moves: ListMoves;
  private readonly clerk: Clerk;
  private readonly sideClerk: Clerk | undefined;
  private readonly offset: number;

  constructor(
    model: Model,
    schedule: Schedule,
    [form, rest]: readonly LinearForm[],
    remainder: Remainder | undefined,
    hint: ArrayLike<number>,
    random: Random,
  ) {
    super(model, form, remainder, hint, random);
    this.schedule = schedule;
    this.dispatch = new Dispatch(schedule, random);
    this.moves = new ListMoves(schedule, random);
    this.clerk = new Clerk(schedule, (): boolean => true);
    this.sideClerk =
      remainder &&
      new Clerk(schedule, (variable: IntVar): boolean => remainder.variables.has(variable));
    this.offset = schedule.works.offset + (remainder === undefined ? rest.constant : 0);
    const { count, modes, dues } = schedule.works;
    if (count > SIZES.hopeless) this.outlook = 'nothing';
    else if (modes.length > SIZES.modes || dues.length > Due.Size * SIZES.dues)
      this.outlook = 'struggle';
  }

  private get energy(): number {
    return this.schedule.energy + (this.remainder?.walk.energy ?? 0);
  }

  protected *search(): Generator<number, never> {
    const { schedule, remainder, values } = this;
    const { works } = schedule;
    const isHinted = values.some((value: number): boolean => !Number.isNaN(value));
    if (isHinted) yield* this.resume();
    for (const rule of RULES) yield* this.build(rule);
    if (this.score < Infinity || isHinted) yield* this.resume();
    if (remainder === undefined && schedule.fault === 0) {
      if (PathTabu.suits(works))
        yield* this.breed(
          new Stud(...STUD.tabu),
          this.descend.bind(this, new PathTabu(schedule, this.random)),
        );
      if (Justification.suits(works))
        yield* this.breed(
          new Stud(...STUD.project),
          this.justify.bind(this, new Justification(schedule)),
        );
    }
    return yield* this.anneal();
  }

  protected note(): void {
    const { schedule, remainder } = this;
    if (schedule.fault > 0 || remainder?.isContent === false) return;
    if (this.record(this.offset + schedule.cost + (remainder?.cost ?? 0))) this.clerk.write(this);
  }

  private *build(rule: Rule): Generator<number, void> {
    for (const run = this.dispatch.run(rule); run.next().done !== true;) yield this.takeSteps();
    this.settle(Infinity);
    yield this.takeSteps();
  }

  /** Goes back to the best solution, or else starts from the hint. */
  private *resume(): Generator<number, void> {
    this.isAdopted = false;
    if (this.remainder !== undefined) yield* this.remainder.walk.position.start(this.values);
    yield* this.build(ruleFor(this.schedule.works, this.values));
  }

  /** Keeps the changes to the schedule if the energy stays within the ceiling, and returns whether it has. */
  private settle(ceiling: number): boolean {
    const { schedule, remainder } = this;
    let isKept = schedule.update(remainder === undefined ? ceiling : Infinity);
    if (isKept && remainder !== undefined) {
      this.sideClerk?.write(remainder);
      isKept = remainder.network.propagate() && this.energy <= ceiling;
      if (isKept) remainder.network.commit();
      else remainder.network.undo();
    }
    if (isKept || ceiling === Infinity) schedule.keep();
    else schedule.revert();
    if (isKept) this.note();
    return isKept;
  }

  private *breed(stud: Stud, improve: () => Generator<number, Member>): Generator<number, never> {
    const { random } = this;
    for (;;) {
      if (this.isAdopted) yield* this.resume();
      stud.add(yield* improve());
      const turns = (): Rule => ({
        urgency: random.fraction(),
        thrift: 4 * random.fraction() ** 2,
        noise: 3,
      });
      yield* this.build(stud.offspring(random) ?? turns());
    }
  }

  private *descend(tabu: PathTabu): Generator<number, Member> {
    const { schedule, random } = this;
    const weight = schedule.works.spans.at(0)?.weight ?? 1;
    let best = Stud.memberOf(schedule);
    tabu.thrift = THRIFT * random.fraction() ** 2;
    for (let left = PATIENCE * schedule.works.count; left > 0 && !this.isAdopted; left--) {
      const isMade = tabu.step((schedule.cost - best.energy) / weight) || this.moves.make();
      this.settle(isMade ? Infinity : -Infinity);
      if (schedule.cost < best.energy && schedule.fault === 0)
        [best, left] = [Stud.memberOf(schedule), PATIENCE * schedule.works.count];
      yield this.takeSteps();
    }
    return best;
  }

  private *justify(justification: Justification): Generator<number, Member> {
    const { schedule, random } = this;
    for (let left = random.below(2); left > 0; left--) this.moves.make();
    this.settle(Infinity);
    for (let cost = Infinity; schedule.cost < cost; yield this.takeSteps()) {
      ({ cost } = schedule);
      justification.apply();
      this.settle(Infinity);
    }
    return Stud.memberOf(schedule);
  }

  private *anneal(): Generator<number, never> {
    const { schedule, remainder } = this;
    const unit = yield* this.sample();
    schedule.price = unit;
    remainder?.walk.prices.reset(unit);
    const { count } = schedule.works;
    for (
      let length = FIRST_ROUND * count;
      ;
      length = Math.min(GROWTH * length, MAX_ROUND * count)
    ) {
      yield* this.round(length, unit);
      if (this.score < Infinity) yield* this.resume();
    }
  }

  private *round(length: number, unit: number): Generator<number, void> {
    const { schedule, remainder } = this;
    for (let done = 0; done < length; done += TICK) {
      if (this.isAdopted) yield* this.resume();
      const temperature = unit * HOT * (COLD / HOT) ** (done / length);
      for (let left = TICK; left > 0;) {
        left -= this.burst(left, temperature);
        yield this.takeSteps();
      }
      schedule.price = Math.min(
        unit * 2 ** 30,
        Math.max(unit / 2 ** 10, schedule.price * (schedule.fault > 0 ? PACE : 1 / PACE)),
      );
      remainder?.adapt(length / TICK);
    }
  }

  /** Up to that many moves, but fewer if they are slow. Returns how many. */
  private burst(most: number, temperature: number): number {
    const { moves, random, schedule } = this;
    let done = 0;
    for (; done < most && schedule.floor.steps < MAX_BURST; done++) {
      const ceiling = this.energy - temperature * Math.log(1 - random.fraction());
      if (moves.make()) this.settle(ceiling);
      else schedule.revert();
      this.moveOthers(temperature);
      schedule.floor.steps += MOVE_STEPS;
    }
    return done;
  }

  /** Descends for a while, and returns what a modest move adds. */
  private *sample(): Generator<number, number> {
    const { schedule, moves, remainder } = this;
    const rises: number[] = [];
    for (let left = 20 * SAMPLES; left > 0 && rises.length < SAMPLES; left--) {
      const [{ fault }, before] = [schedule, schedule.cost + (remainder?.network.cost ?? 0)];
      if (moves.make() && schedule.update()) {
        this.sideClerk?.write(remainder as Remainder);
        remainder?.network.propagate();
        const rise = schedule.cost + (remainder?.network.cost ?? 0) - before;
        if (rise > 0 && schedule.fault >= fault) rises.push(rise);
        remainder?.network.undo();
      }
      schedule.revert();
      this.burst(SAMPLING_MOVES, 0);
      yield this.takeSteps();
    }
    return rises.sort((a: number, b: number): number => a - b).at(rises.length >> 2) ?? 1;
  }

  private takeSteps(): number {
    const { floor } = this.schedule;
    const steps = STEP_WEIGHT * floor.steps + (this.remainder?.takeSteps() ?? 0);
    floor.steps = 0;
    return steps + 1;
  }
}
