/** Short formulas for expressions without a name, as messages and traces show them. */
import { IntExpr, type Operand } from './expression.js';
import type { ArgsOf } from './kind.js';
import type { linear } from './algebra/arithmetic.js';
import type { compare, or } from './algebra/logic.js';

/** What lies deeper, or further along a list, is left out. */
const MAX_DEPTH = 3;
const MAX_ITEMS = 4;

const RELATIONS = { eq: '=', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' } as const;
const INFIX: readonly string[] = ['compare', 'linear', 'and', 'or'];

/** Such as `2*x + y <= 5`, or `allDifferent([a, b, c, d, …])`. */
export function formulaOf({ kind, args }: IntExpr, depth: number = 0): string {
  if (kind.name === 'linear') return sumOf(args as ArgsOf<typeof linear>, depth);
  if (kind.name === 'tutti.decimal') {
    const { term, places } = args as { term: Operand; places: number };
    return `${bracketed(term, depth)}/${10 ** places}`;
  }
  if (kind.name === 'compare') {
    const { left, relation, right } = args as ArgsOf<typeof compare>;
    return `${side(left, depth)} ${RELATIONS[relation]} ${side(right, depth)}`;
  }
  const { operands } = args as ArgsOf<typeof or>;
  if ((kind.name === 'and' || kind.name === 'or') && operands.length > 1) {
    const parts = firstOf(operands, (each: Operand): string => bracketed(each, depth));
    return parts.join(` ${kind.name} `);
  }
  return `${kind.name}(${membersOf(args as object, depth)})`;
}

function sumOf({ coefficients, terms }: ArgsOf<typeof linear>, depth: number): string {
  const parts = firstOf(terms, (term: Operand, i: number): string => {
    const coefficient = coefficients[i];
    if (typeof term === 'number') return `${coefficient * term}`;
    if (coefficient === 1) return side(term, depth);
    return `${coefficient === -1 ? '-' : `${coefficient}*`}${bracketed(term, depth)}`;
  });
  const signed = parts.map((part: string, i: number): string =>
    i === 0 ? part : part.startsWith('-') ? `- ${part.slice(1)}` : `+ ${part}`,
  );
  return signed.join(' ') || '0';
}

/** An operand next to `+` or a relation, where a sum needs no brackets. */
function side(operand: Operand, depth: number): string {
  const isSum = operand instanceof IntExpr && operand.kind.name === 'linear';
  return isSum ? textOf(operand, depth) : bracketed(operand, depth);
}

function bracketed(operand: Operand, depth: number): string {
  const text = textOf(operand, depth);
  const isInfix = operand instanceof IntExpr && INFIX.includes(operand.kind.name);
  return isInfix && operand.getName() === '' && text !== '…' ? `(${text})` : text;
}

function textOf(value: unknown, depth: number): string {
  if (value instanceof IntExpr) {
    if (value.getName() !== '' || value.args === undefined) return value.toString();
    return depth < MAX_DEPTH ? formulaOf(value, depth + 1) : '…';
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return `{${membersOf(value, depth)}}`;
  return `[${firstOf(value, (item: unknown): string => textOf(item, depth)).join(', ')}]`;
}

function membersOf(record: object, depth: number): string {
  const given = Object.values(record).filter((member: unknown): boolean => member !== undefined);
  return given.map((member: unknown): string => textOf(member, depth)).join(', ');
}

function firstOf<Item>(items: readonly Item[], show: (item: Item, i: number) => string): string[] {
  const shown = items.slice(0, MAX_ITEMS).map(show);
  return items.length > MAX_ITEMS ? [...shown, '…'] : shown;
}
