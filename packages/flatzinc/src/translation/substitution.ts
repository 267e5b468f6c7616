import {
  type ExpressionKind,
  IntExpr,
  type IntVar,
  type Operand,
  isVariable,
  operandsOf,
} from '@tutti-cp/concert';
import { FloatVar } from '../value.js';

/** Puts expressions in the place of variables. */
export class Substitution {
  /** The images of the variables, and of the nodes above them that have been met. */
  private readonly images: Map<IntExpr, IntExpr> = new Map();
  private readonly decisions: Map<IntVar, IntVar[]> = new Map();

  /** `decisions` are the variables that a search branches on in its place. */
  set(variable: IntVar, image: IntExpr, decisions: IntVar[]): void {
    this.images.set(variable, image);
    this.decisions.set(variable, decisions);
  }

  decisionsOf(operand: Operand): IntVar[] {
    return isVariable(operand) ? (this.decisions.get(operand) ?? [operand]) : [];
  }

  /** An expression, or arrays and records of them, with the images in. FlatZinc nests only a little. */
  apply<Value>(value: Value): Value {
    if (this.images.size === 0 || typeof value !== 'object' || value === null) return value;
    if (value instanceof IntExpr) return this.imageOf(value) as Value;
    if (Array.isArray(value)) return value.map(this.apply, this) as Value;
    if (value instanceof FloatVar) value.fraction = this.apply(value.fraction);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    const entries = Object.entries(value);
    for (const entry of entries) entry[1] = this.apply(entry[1]);
    return Object.fromEntries(entries) as Value;
  }

  private imageOf(node: IntExpr): IntExpr {
    const known = this.images.get(node);
    if (known !== undefined) return known;
    if (operandsOf(node).every((each: IntExpr): boolean => this.imageOf(each) === each))
      return node;
    const image = (node.kind as ExpressionKind).create(this.apply(node.args));
    this.images.set(node, image.setName(node.getName()));
    return image;
  }
}
