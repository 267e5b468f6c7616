import type { Cause, Literal, Reason, ReversibleInt, Store, View } from '@tutti-cp/solver';

/** The layout of an inference on the stack. The literals that it alone needs follow. */
const enum Inference {
  End = 0,
  /** Where its premises start and end. */
  Premises = 1,
  PremisesEnd = 2,
  /** How much of the bound it can spare; for one that raises the limit, the whole bound. */
  Slack = 3,
  /** For one that raises the limit, what costs were multiplied by; else 0. */
  Scale = 4,
  Width = 5,
}

/** The layout of a premise: a true literal, and by how much the bound could fall without it. */
const enum Premise {
  Literal = 0,
  Worth = 1,
  Width = 2,
}

/**
 * The reasons of what a cost bound has inferred in this branch. Those of one run share premises, and
 * each drops as many of them as it can afford when it is explained.
 */
export class Reasons {
  private stack: Float64Array = new Float64Array(1024);
  private readonly limit: View;
  private readonly size: ReversibleInt;
  private premises: number = 0;
  private premisesEnd: number = 0;
  private inference: number = 0;

  constructor(store: Store, limit: View) {
    this.limit = limit;
    this.size = store.reversibleInt(0);
  }

  /** Starts a run, with no premises. */
  begin(): void {
    this.premises = this.premisesEnd = this.size.getValue() | 0;
  }

  /** All premises of a run come before its inferences. */
  addPremise(literal: Literal, worth: number): void {
    this.push(literal);
    this.premisesEnd = this.push(worth);
  }

  /** Starts an inference, which `need` adds to and `done` ends. */
  infer(): void {
    this.inference = this.push(0) - 1;
    this.push(this.premises);
    this.push(this.premisesEnd);
    this.push(0);
    this.push(0);
  }

  need(literal: Literal): void {
    this.push(literal);
  }

  /** The slack is infinite if the inference needs neither the premises nor the limit. */
  done(slack: number): Cause {
    this.stack[this.inference + Inference.End] = this.size.getValue();
    this.stack[this.inference + Inference.Slack] = slack;
    return this.inference;
  }

  /** Infers that the limit is at least `bound / scale`. */
  raiseLimit(store: Store, bound: number, scale: number): boolean {
    const { limit } = this;
    this.infer();
    this.stack[this.inference + Inference.Scale] = scale;
    const least = Math.ceil(limit.inner(Math.ceil(bound / scale)));
    return store.setMin(limit.variable, least, this.done(bound));
  }

  explain(reason: Reason, inference: number, bound: number): void {
    const { stack, limit } = this;
    const end = stack[inference + Inference.End];
    for (let at = inference + Inference.Width; at < end; at++) reason.isTrue(stack[at] | 0);

    const scale = stack[inference + Inference.Scale];
    let slack = stack[inference + Inference.Slack];
    if (slack === Infinity) return;
    if (scale > 0) slack -= limit.outer(bound - 1) * scale + 1;
    else reason.atMost(limit.variable, reason.max(limit.variable));

    const last = stack[inference + Inference.PremisesEnd];
    for (let at = stack[inference + Inference.Premises] | 0; at < last; at += Premise.Width) {
      if (stack[at + Premise.Worth] <= slack) slack -= stack[at + Premise.Worth];
      else reason.isTrue(stack[at + Premise.Literal] | 0);
    }
  }

  /** Returns the new size. */
  private push(value: number): number {
    const size = this.size.getValue() | 0;
    if (size === this.stack.length) {
      const larger = new Float64Array(2 * size);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[size] = value;
    this.size.setValue(size + 1);
    return size + 1;
  }
}
