import { ModelError, describe } from '../errors.js';
import { Constraint, IntExpr, type Operand } from '../expression.js';
import type { ArgsOf } from '../kind.js';
import type { Model } from '../model.js';
import { and, element, or } from '../operators.js';
import { postOrder } from '../traversal.js';
import type { IntVar } from '../variable.js';
import { orientationsOf } from './orientations.js';
import { containsKind, inDimensionKind, notOverlapKind, rangeFault } from './relations.js';
import { type BoxNode, boxKind } from './shape.js';

/**
 * A box that covers `[origin, origin + size)` in each dimension, counted from 0. A container is a
 * box like any other. As a constraint, a box says that none of its sizes is negative.
 */
export class Box<
  Origin extends Operand = Operand,
  Size extends Operand = Operand,
> extends Constraint {
  declare readonly args: BoxNode['args'];
  private orientation: IntVar | undefined = undefined;
  private notOverlap: Constraint | undefined = undefined;
  private hasEnded: boolean = false;

  constructor(origins: readonly Origin[], sizes: readonly Size[]) {
    const { kind, args, model, depth, partial, weight } = boxKind.create({ origins, sizes });
    super(kind, args, model, depth, partial, weight);
  }

  /**
   * A box that may be turned by right angles, which permutes its sizes among `dimensions` (by default
   * all). It adds one variable to the model of the origins: see `getOrientation`.
   */
  static rotatable<Origin extends Operand>(
    origins: readonly Origin[],
    sizes: readonly number[],
    dimensions?: readonly number[],
  ): Box<Origin> {
    const upright = new Box(origins, sizes);
    const { model } = upright;
    if (model === undefined) throw new ModelError('rotatable: an origin must have a variable');
    if (sizes.some((size: number): boolean => typeof size !== 'number')) {
      throw new ModelError('rotatable: the sizes must be numbers');
    }
    if (dimensions !== undefined && !Array.isArray(dimensions)) {
      throw new ModelError(`rotatable: expected dimensions, but got ${describe(dimensions)}`);
    }
    const turning: readonly number[] = dimensions ?? [...sizes.keys()];
    for (const dimension of turning) upright.check('rotatable', dimension);

    const shapes = orientationsOf(sizes, [...new Set(turning)]);
    const orientation = model.intVar(0, shapes.length - 1);
    const turnedSizes = upright.args.sizes.map((_: Operand, d: number): Operand => {
      const choices = shapes.map((shape: number[]): number => shape[d]);
      return new Set(choices).size === 1 ? choices[0] : element(choices, orientation);
    });
    const box = new Box(origins, turnedSizes);
    box.orientation = orientation;
    return box;
  }

  getDimensions(): number {
    return this.check('getDimensions').args.origins.length;
  }

  getOrigin(dimension: number): Origin {
    return this.check('getOrigin', dimension).args.origins[dimension] as Origin;
  }

  getSize(dimension: number): Size {
    return this.check('getSize', dimension).args.sizes[dimension] as Size;
  }

  /** For a rotatable box, the number of its orientation: 0 leaves the sizes as they were given. */
  getOrientation(): IntVar | undefined {
    return this.check('getOrientation').orientation;
  }

  /** True exactly when `box` lies inside this one. It may stand under logical operators. */
  contains(box: Box): Constraint {
    return containsKind.create({ container: this.check('contains'), box: live('contains', box) });
  }

  /** This box lies in one of the containers; with `choice`, in `containers[choice]`. */
  liesInOneOf(containers: readonly Box[], choice?: IntExpr): Constraint {
    if (!Array.isArray(containers) || !containers.every(isBox)) {
      throw new ModelError('liesInOneOf: the containers must be an array of boxes');
    }
    const inside = containers.map((container: Box): Constraint => container.contains(this));
    if (choice === undefined) return or(inside);
    if (!(choice instanceof IntExpr)) {
      throw new ModelError(`liesInOneOf: expected an expression, but got ${describe(choice)}`);
    }
    const chosen = inside.map((each: Constraint, i: number): Constraint =>
      choice.eq(i).implies(each),
    );
    return and([choice.ge(0), choice.lt(containers.length), ...chosen]);
  }

  /**
   * Of the boxes for which the model has a `contains` of this container, made before this call or
   * after it, any two that lie inside are apart in some dimension. Each call gives the same constraint.
   */
  getNotOverlapConstraint(): Constraint {
    const container = this.check('getNotOverlapConstraint');
    return (this.notOverlap ??= notOverlapKind.create({ container }));
  }

  /** If both boxes lie inside this one, each starts before the other ends in the dimension. */
  overlapInDimension(first: Box, second: Box, dimension: number): Constraint {
    return this.relate(first, 'overlap', second, dimension);
  }

  /** If both boxes lie inside this one, one ends no later than the other starts in the dimension. */
  notOverlapInDimension(first: Box, second: Box, dimension: number): Constraint {
    return this.relate(first, 'notOverlap', second, dimension);
  }

  /** If both boxes lie inside this one, `first` ends no later than `second` starts in the dimension. */
  precedenceInDimension(first: Box, second: Box, dimension: number): Constraint {
    return this.relate(first, 'precedence', second, dimension);
  }

  /**
   * Removes each constraint that mentions this box from the model, after which its methods throw. The
   * model need be given only for a box without variables.
   */
  end(model: Model | undefined = this.model): void {
    this.check('end').hasEnded = true;
    const mentions = (constraint: Constraint): boolean => postOrder([constraint]).includes(this);
    model?.remove([...model.constraints].filter(mentions));
  }

  private relate(
    first: Box,
    relation: ArgsOf<typeof inDimensionKind>['relation'],
    second: Box,
    dimension: number,
  ): Constraint {
    const caller = `${relation}InDimension`;
    return inDimensionKind.create({
      container: this.check(caller, dimension),
      first: live(caller, first),
      relation,
      second: live(caller, second),
      dimension,
    });
  }

  /** @internal Returns this box, unless it has ended or lacks the dimension. */
  check(caller: string, ...dimensions: [] | [number]): this {
    if (this.hasEnded) throw new ModelError(`${caller}: "${this.toString()}" has been ended`);
    const fault = dimensions.length === 0 ? undefined : rangeFault(this, dimensions[0]);
    if (fault !== undefined) throw new ModelError(`${caller}: ${fault}`);
    return this;
  }
}

function isBox(value: unknown): value is Box {
  return value instanceof Box;
}

/** What is not a `Box` passes, so that the kind can refuse it by the name of its parameter. */
function live(caller: string, box: Box): Box {
  return isBox(box) ? box.check(caller) : box;
}
