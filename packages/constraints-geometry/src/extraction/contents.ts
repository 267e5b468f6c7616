import { type Constraint, kinds } from '@tutti-cp/concert';
import type { Extraction, Work } from '@tutti-cp/solver';
import type { BoxNode, Member } from '../boxes/boxes.js';

/** Which boxes the model relates to which container. It is worked out once for all containers. */
export class Contents {
  private readonly extraction: Extraction;
  private readonly byContainer: Map<BoxNode, Map<BoxNode, Member>> = new Map();
  private readonly required: Set<Constraint> = new Set();
  /** How many of the model's `contains`, and of the constraints being solved, have been read. */
  private occurrenceCount: number = 0;
  private constraintCount: number = 0;

  private constructor(extraction: Extraction) {
    this.extraction = extraction;
  }

  static create(extraction: Extraction): Contents {
    return new Contents(extraction);
  }

  /** Each box once. */
  *of(container: BoxNode): Work<Member[]> {
    const { model, constraints } = this.extraction;
    yield* model.findOccurrences(kinds.boxContains);
    const occurrences = model.occurrences(kinds.boxContains);
    while (this.occurrenceCount < occurrences.length) {
      const presence = occurrences[this.occurrenceCount++];
      const { box, container: owner } = presence.args;
      const members = this.byContainer.get(owner) ?? new Map<BoxNode, Member>();
      this.byContainer.set(owner, members.set(box, { box, presence }));
      yield 1;
    }
    while (this.constraintCount < constraints.length) {
      const constraint = constraints[this.constraintCount++];
      if (kinds.boxContains.matches(constraint)) this.required.add(constraint);
      yield 1;
    }
    return [...(this.byContainer.get(container)?.values() ?? [])];
  }

  /** After `of`, whether the `contains` is itself one of the constraints being solved. */
  isRequired(presence: Constraint): boolean {
    return this.required.has(presence);
  }
}
