/** The kinds of comparison and logical connective. */
import { rangesContain } from '../domain.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

const { operand, constraint, list, oneOf, ranges } = parameter;

/** For each relation, the one that holds between two values just when it does not. */
export const OPPOSITES = { eq: 'ne', ne: 'eq', lt: 'ge', le: 'gt', gt: 'le', ge: 'lt' } as const;

export const compare = defineConstraint({
  name: 'compare',
  parameters: {
    left: operand,
    relation: oneOf('eq', 'ne', 'lt', 'le', 'gt', 'ge'),
    right: operand,
  },
  holds({ left, relation, right }, value: ValueOf): boolean {
    const a = value(left);
    const b = value(right);
    if (a === b) return relation === 'eq' || relation === 'le' || relation === 'ge';
    if (a < b) return relation === 'ne' || relation === 'le' || relation === 'lt';
    return relation === 'ne' || relation === 'ge' || relation === 'gt';
  },
});

export const member = defineConstraint({
  name: 'member',
  parameters: { term: operand, ranges },
  holds: (args, value: ValueOf): boolean => rangesContain(args.ranges, value(args.term)),
});

export const and = defineConstraint({
  name: 'and',
  parameters: { operands: list(constraint) },
  holds({ operands }, value: ValueOf): boolean {
    for (const condition of operands) if (value(condition) === 0) return false;
    return true;
  },
});

export const or = defineConstraint({
  name: 'or',
  parameters: { operands: list(constraint) },
  holds({ operands }, value: ValueOf): boolean {
    for (const condition of operands) if (value(condition) === 1) return true;
    return false;
  },
});

export const xor = defineConstraint({
  name: 'xor',
  parameters: { operands: list(constraint) },
  holds({ operands }, value: ValueOf): boolean {
    let parity = 0;
    for (const condition of operands) parity ^= value(condition);
    return parity === 1;
  },
});

export const not = defineConstraint({
  name: 'not',
  parameters: { operand: constraint },
  holds: (args, value: ValueOf): boolean => value(args.operand) === 0,
});

export const iff = defineConstraint({
  name: 'iff',
  parameters: { left: constraint, right: constraint },
  holds: ({ left, right }, value: ValueOf): boolean => value(left) === value(right),
});
