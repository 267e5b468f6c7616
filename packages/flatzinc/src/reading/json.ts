import { Domain, type Range } from '@tutti-cp/concert';
import { FlatZincError, atLine } from '../errors.js';
import type { FlatZinc } from '../flatzinc.js';
import type { Translator, VariableType } from '../translation/translator.js';
import { Annotation, FloatSet, NO_ANNOTATIONS, Real, STRING, type Value } from '../value.js';
import {
  type Json,
  type JsonObject,
  JsonValues,
  asArray,
  asName,
  asObject,
} from './json-values.js';
import { declare, exactInteger, rangeOf, valueOf } from './literals.js';
import { Name } from './names.js';
import type { Scanner } from './scanner.js';
import { Token } from './token.js';

/** Each section may refer to those before it. */
const SECTIONS: readonly string[] = ['variables', 'arrays', 'constraints', 'output', 'solve'];

interface Item {
  readonly line: number;
  readonly key: Name | undefined;
  readonly json: Json;
}

/**
 * Reads FlatZinc-JSON. Items are translated as they come if the sections are in the order that
 * MiniZinc writes; a section that comes early waits for its turn.
 */
export class JsonReader {
  private readonly scanner: Scanner;
  private readonly values: JsonValues;
  private readonly translator: Translator;
  private readonly seen: Set<string> = new Set();
  private readonly waiting: Map<string, Item[]> = new Map();
  /** The number of sections that are translated in full. */
  private finished: number = 0;
  /** The arguments of the `output_array` annotations. */
  private readonly indexSets: Map<Name, Value> = new Map();
  /** The variables whose `rhs` names one that comes later. */
  private readonly forwardAliases: [alias: Value, item: Item, target: Name][] = [];
  private result: FlatZinc | undefined = undefined;

  constructor(scanner: Scanner, translator: Translator) {
    this.translator = translator;
    this.scanner = scanner;
    this.values = new JsonValues(scanner);
  }

  read(): FlatZinc {
    const { scanner } = this;
    try {
      this.values.members(({ text }: Name): void => this.readSection(text));
    } catch (error) {
      throw atLine(error, scanner.line);
    }
    if (scanner.token !== Token.End) throw scanner.unexpected('nothing after the object');
    while (this.finished < SECTIONS.length) this.finishSection();
    if (this.result === undefined) throw new FlatZincError('the object has no "solve"', 1);
    return this.result;
  }

  private readSection(section: string): void {
    const { scanner, values } = this;
    if (!SECTIONS.includes(section)) return void values.value();
    if (this.seen.has(section)) throw new FlatZincError(`there are two "${section}" sections`);
    const items: Item[] = [];
    const isDue = SECTIONS[this.finished] === section;
    const readItem = (key?: Name): void => {
      const item: Item = { line: scanner.line, key, json: values.value() };
      if (isDue) this.translate(section, item);
      else items.push(item);
    };
    if (section === 'solve') readItem();
    else if (section === 'variables' || section === 'arrays') values.members(readItem);
    else values.elements(readItem);

    this.seen.add(section);
    this.waiting.set(section, items);
    while (this.seen.has(SECTIONS[this.finished])) this.finishSection();
  }

  private finishSection(): void {
    const section = SECTIONS[this.finished++];
    for (const item of this.waiting.get(section) ?? []) this.translate(section, item);
    this.waiting.delete(section);
    for (const [alias, { line }, target] of this.forwardAliases.splice(0)) {
      try {
        this.translator.constraint('int_eq', [alias, valueOf(target)], NO_ANNOTATIONS, line);
      } catch (error) {
        throw atLine(error, line);
      }
    }
  }

  private translate(section: string, item: Item): void {
    const { key, json } = item;
    try {
      if (section === 'constraints') this.addConstraint(asObject(json, 'a constraint'), item.line);
      else if (section === 'variables') this.addVariable(key as Name, item);
      else if (section === 'arrays') this.addArray(key as Name, asObject(json, 'an array'));
      else if (section === 'output') this.addOutput(asName(json, 'an output'));
      else this.addSolve(asObject(json, '"solve"'));
    } catch (error) {
      throw atLine(error, item.line);
    }
  }

  private addVariable(name: Name, item: Item): void {
    const variable = asObject(item.json, 'a variable');
    const rhs = variable.get('rhs');
    const isForward = rhs instanceof Name && rhs.value === undefined;
    const assigned = rhs === undefined || isForward ? undefined : expression(rhs);
    const value = this.translator.variable(name, typeOf(variable), assigned);
    declare(name, value);
    if (isForward) this.forwardAliases.push([value, item, rhs]);
  }

  private addArray(name: Name, array: JsonObject): void {
    declare(name, asArray(array.get('a'), '"a"').map(expression));
    for (const { name: kind, args } of annotationsOf(array)) {
      if (kind === 'output_array') this.indexSets.set(name, args[0]);
    }
  }

  private addConstraint(call: JsonObject, line: number): void {
    const { text } = asName(call.get('id'), '"id"');
    const args = asArray(call.get('args'), '"args"').map(expression);
    this.translator.constraint(text, args, annotationsOf(call), line);
  }

  private addOutput(name: Name): void {
    this.translator.output(name.text, valueOf(name), this.indexSets.get(name));
  }

  private addSolve(solve: JsonObject): void {
    const method = asName(solve.get('method'), '"method"').text;
    if (method !== 'satisfy' && method !== 'minimize' && method !== 'maximize') {
      throw new FlatZincError('"method" must be "satisfy", "minimize" or "maximize"');
    }
    const json = solve.get('objective');
    const objective = json === undefined ? undefined : expression(json);
    this.result = this.translator.finish(method, objective, annotationsOf(solve));
  }
}

function typeOf(variable: JsonObject): VariableType {
  const { text } = asName(variable.get('type'), '"type"');
  if (text === 'bool') return text;
  if (text === 'float')
    return variable.has('domain')
      ? FloatSet.of(setOf(variable.get('domain')).ranges)
      : FloatSet.ALL;
  if (text === 'set of int') return 'set';
  if (text !== 'int') throw new FlatZincError(`unknown type ${JSON.stringify(text)}`);
  const domain = variable.has('domain') ? setOf(variable.get('domain')) : 'int';
  if (domain instanceof FloatSet) throw new FlatZincError('the domain of an integer holds a float');
  return domain;
}

function setOf(json: Json | undefined): Domain | FloatSet {
  const pairs = asArray(json, 'a set').map((pair: Json): Json[] => asArray(pair, 'a range'));
  if (pairs.flat().some((end: Json): boolean => end instanceof Real)) return FloatSet.of(pairs);
  return Domain.union(
    pairs.map(([min, max, extra]: Json[]): Range => {
      if (typeof min === 'number' && typeof max === 'number' && extra === undefined) {
        return rangeOf(min, max);
      }
      throw new FlatZincError('a range must be two numbers');
    }),
  );
}

function expression(json: Json): Value {
  if (json instanceof Name) return valueOf(json);
  if (typeof json === 'number') return exactInteger(json);
  if (Array.isArray(json)) return json.map(expression);
  if (typeof json === 'boolean' || json instanceof Real) return json;
  if (json?.has('set')) return setOf(json.get('set'));
  if (json?.has('string')) return STRING;
  throw new FlatZincError('expected a literal, an identifier or an array');
}

function annotationsOf(item: JsonObject): readonly Annotation[] {
  return item.has('ann') ? asArray(item.get('ann'), '"ann"').map(annotation) : NO_ANNOTATIONS;
}

function annotation(json: Json): Annotation {
  if (json instanceof Name) return new Annotation(json.text, NO_ANNOTATIONS);
  const call = asObject(json, 'an annotation');
  const args = asArray(call.get('args') ?? [], '"args"').map(annotationArgument);
  return new Annotation(asName(call.get('id'), '"id"').text, args);
}

function annotationArgument(json: Json): Value {
  if (Array.isArray(json)) return json.map(annotationArgument);
  const isAnnotation =
    json instanceof Name ? json.value === undefined : json instanceof Map && json.has('id');
  return isAnnotation ? annotation(json) : expression(json);
}
