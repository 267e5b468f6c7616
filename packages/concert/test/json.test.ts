import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as cp from '../src/index.js';
import { VARIABLES, assignments, constraint, expression } from './random-model.js';

const throughText = (data) => JSON.parse(JSON.stringify(data));
const reload = (model, options?) => cp.modelFromJson(throughText(cp.modelToJson(model)), options);

function modelWithEveryKind() {
  const model = new cp.Model();
  const [x, y] = [model.intVar([-4, 1, 2], 'x "é"'), model.intVar(0, 3)];
  const b = model.boolVar('b');
  const terms = [x.abs(), x.div(y), x.mod(y), x.pow(y), x.times(y), cp.min([x, 1]), cp.max([y])];
  model.add(
    b,
    cp.allDifferent(terms).setName('apart'),
    cp.conditional(b, cp.count([x], y), cp.element([x, 2], y)).in([1, 5]),
    b
      .and(b.not())
      .or(b.xor(x.le(y)))
      .iff(b),
    cp.binPacking([y], [2], [x]),
    cp.cardinality([x], [1], [y]),
    cp.lexLess([x], [y]),
    cp.regular([x], { start: 0, accepting: [0], transitions: [[0, 1, 0]] }),
    cp.table([x], [[1]]),
    [cp.circuit([y]), cp.subCircuit([y]), cp.inverse([x], [y])],
    cp.routes([y, 0], { capacities: [3], demands: [0, 1] }),
    cp.noOverlap([{ start: x, duration: y, presence: b }]),
    cp.cumulative([{ start: x, duration: 2 }], [y], 3),
  );
  const [container, box] = [new cp.Box([0], [9]), new cp.Box([x], [2])];
  model.add(container.contains(box), container.getNotOverlapConstraint());
  model.add(container.precedenceInDimension(box, box, 0), cp.disjointBoxes([box]));
  return model.maximize(x.plus(y)).thenMinimize(y);
}

const multiple = cp.defineConstraint({
  name: 'multiple',
  package: 'tutti-plugin-multiple',
  parameters: { term: cp.parameter.operand, of: cp.parameter.optional(cp.parameter.integer) },
  holds: ({ term, of = 2 }, value) => value(term) % of === 0,
});

describe('models', () => {
  test('every built-in kind comes back as it was', () => {
    const saved = cp.modelToJson(modelWithEveryKind());
    expect(new Set(saved.nodes.map(({ kind }) => kind))).toEqual(
      new Set(Object.values(cp.kinds).map(({ name }) => name)),
    );
    const loaded = cp.modelFromJson(throughText(saved));
    expect(cp.modelToJson(loaded)).toStrictEqual(saved);
    expect(loaded.variables.map((v) => `${v} ${v.domain}`)).toEqual([
      'x "é" {-4, 1..2}',
      'variable 1 {0..3}',
      'b {0..1}',
    ]);
    expect([...loaded.constraints].slice(0, 2).map(String)).toEqual(['b', 'apart']);
    expect(loaded.objectives.map(({ sense }) => sense)).toEqual(['maximize', 'minimize']);
  });

  test('version 1 has this layout', () => {
    const model = new cp.Model();
    const x = model.intVar(0, 9, 'x');
    expect(cp.modelToJson(model.add(x.ge(3)).minimize(x))).toStrictEqual({
      format: 'tutti-model',
      version: 1,
      variables: [{ type: 'int', domain: [[0, 9]], name: 'x' }],
      nodes: [{ kind: 'compare', args: { left: { $variable: 0 }, relation: 'ge', right: 3 } }],
      constraints: [{ $node: 0 }],
      objectives: [{ sense: 'minimize', expression: { $variable: 0 } }],
    });
  });

  test('random models keep their meaning', () => {
    const property = fc.property(constraint, expression, assignments, (rule, cost, values) => {
      const model = new cp.Model();
      const x = model.intVars(VARIABLES, -3, 3);
      const loaded = reload(model.add(rule.build(x)).minimize(cost.build(x)));
      const roots = [...loaded.constraints, loaded.objectives[0].expression];
      expect(roots.map(cp.evaluateAt(values))).toEqual(
        [rule, cost].map(({ meaning }) => Number(meaning(values) ?? NaN)),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test('depth is no obstacle, and sharing is kept', () => {
    const model = new cp.Model();
    let node = model.intVar(0, 9);
    for (let i = 0; i < 50_000; i++) node = cp.max([node, node]);
    const loaded = reload(model.minimize(node));
    expect(cp.postOrder([loaded.objectives[0].expression]).length).toBe(50_001);
    expect(new cp.Solution(loaded, [4]).objective).toBe(4);
  });

  test("a third party's kind is passed in, or else its package is named", () => {
    const model = new cp.Model();
    model.add(multiple.create({ term: model.intVar(0, 9), of: undefined }));
    const loaded = reload(model, { kinds: [multiple, cp.kinds.table] });
    expect([4, 5].map((v) => new cp.Solution(loaded, [v]).violations().length)).toEqual([0, 1]);
    expect(() => reload(model)).toThrow(
      'nodes[0]: the kind "multiple" is unknown: install tutti-plugin-multiple',
    );
  });

  test('kinds that share a name, and arguments that are not data, are refused', () => {
    const model = new cp.Model();
    const impostor = cp.defineConstraint({
      name: 'table',
      parameters: { any: { accept: (v) => v } },
      holds: () => true,
    });
    expect(() => reload(model, { kinds: [impostor] })).toThrow('two different kinds');
    model.add(impostor.create({ any: new Map() }));
    expect(() => cp.modelToJson(model)).toThrow('not plain data');
    expect(() => cp.modelToJson(model.add(cp.table([], [])))).toThrow('two different kinds');
  });

  test.each([
    [(d) => (d.version = 2), 'the document has version 2, but this release reads up to 1'],
    [(d) => delete d.version, 'version must be a positive integer, but is missing'],
    [(d) => (d.format = 'x'), 'format must be "tutti-model", but is "x"'],
    [(d) => delete d.constraints, 'constraints must be an array, but is missing'],
    [(d) => (d.variables[1].domain = []), 'variables[1]: intVar: the domain is empty'],
    [(d) => (d.variables[1].domain = [[0, 0.5]]), 'variables[1]: domain[0][1] must be an integer'],
    [(d) => (d.variables[1].type = 'float'), 'variables[1]: type must be "int" or "bool"'],
    [(d) => (d.nodes[0].args.term = { $node: 0 }), 'nodes[0]: there is no earlier node 0'],
    [(d) => (d.nodes[0].args.term = { $variable: 'length' }), 'there is no variable "length"'],
    [(d) => (d.nodes[0].args.term = JSON.parse('['.repeat(99) + ']'.repeat(99))), 'nested over 64'],
    [(d) => (d.constraints[0] = { $variable: 0 }), 'constraints[0]: add: expected a constraint'],
    [(d) => (d.objectives[1].sense = 'min'), 'objectives[1]: sense must be'],
  ])('malformed data is refused with its place: %#', (damage, message) => {
    const data = throughText(cp.modelToJson(modelWithEveryKind()));
    damage(data);
    expect(() => cp.modelFromJson(data)).toThrow(message);
  });

  test('any damage gives a model or a ModelError', () => {
    const saved = cp.modelToJson(modelWithEveryKind());
    const places = (parent) =>
      Object.entries(parent).flatMap(([key, child]) => [
        [parent, key],
        ...(typeof child === 'object' && child !== null ? places(child) : []),
      ]);
    const property = fc.property(
      fc.nat(places(saved).length - 1),
      fc.jsonValue(),
      (place, junk) => {
        const data = throughText(saved);
        const [parent, key] = places(data)[place];
        parent[key] = junk;
        let outcome;
        try {
          outcome = cp.modelFromJson(data);
        } catch (error) {
          outcome = error;
        }
        expect([cp.Model, cp.ModelError]).toContain(outcome.constructor);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 1500 });
  });
});

describe('solutions', () => {
  const model = modelWithEveryKind();
  const saved = cp.solutionToJson(new cp.Solution(model, [-4, 3, 1]));

  test('come back on a reloaded model', () => {
    const loaded = cp.solutionFromJson(throughText(saved), reload(model));
    expect([loaded.toArray(), loaded.objectiveValues]).toEqual([
      [-4, 3, 1],
      [-1, 3],
    ]);
  });

  test.each([
    [{ ...saved, values: [1] }, 'got 1 values for 3 variables'],
    [{ ...saved, values: [1, null, 1] }, 'values[1] must be an integer, but is null'],
    [{ ...saved, version: 7 }, 'update Tutti'],
    [cp.modelToJson(model), 'format must be "tutti-solution"'],
    [JSON.stringify(saved), 'call JSON.parse first'],
  ])('malformed data is refused: %#', (data, message) => {
    expect(() => cp.solutionFromJson(data, model)).toThrow(message);
  });
});
