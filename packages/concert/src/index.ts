export { allDifferent } from './constraints/all-different.js';
export { binPacking } from './constraints/bin-packing.js';
export { cardinality } from './constraints/cardinality.js';
export { lexLess, lexLessOrEqual } from './constraints/lexicographic.js';
export { type Automaton, regular } from './constraints/regular.js';
export { forbiddenTable, table } from './constraints/table.js';
export { Domain, MAX_VALUE, MIN_VALUE, type Range } from './domain.js';
export { ModelError } from './errors.js';
export { evaluateAt } from './evaluation.js';
export { Constraint, IntExpr, type Operand } from './expression.js';
export { modelFromJson } from './json/model-reader.js';
export { type ModelJson, modelToJson } from './json/model-writer.js';
export { type SolutionJson, solutionFromJson, solutionToJson } from './json/solution.js';
export {
  type ArgsOf,
  type ConstraintDefinition,
  type ConstraintKind,
  type ExpressionDefinition,
  type ExpressionKind,
  type Kind,
  type ValueOf,
  defineConstraint,
  defineExpression,
} from './kind.js';
export * as kinds from './kinds/index.js';
export { Model, type Objective } from './model.js';
export {
  and,
  conditional,
  constant,
  count,
  element,
  max,
  min,
  not,
  or,
  scalarProduct,
  sum,
  xor,
} from './operators.js';
export { type OptionsCheck, optionsCheck } from './options.js';
export { type Arguments, type Parameter, type ParameterShape, parameter } from './parameter.js';
export { MAX_SIZE } from './size.js';
export { Solution } from './solution.js';
export { operandsOf, postOrder, variablesOf } from './traversal.js';
export { BoolVar, IntVar, isVariable } from './variable.js';

export { circuit, subCircuit } from './graph/circuit.js';
export { inverse } from './graph/inverse.js';
export { type Fleet, routes } from './graph/routes.js';
export { cumulative } from './scheduling/cumulative.js';
export {
  Interval,
  type IntervalOptions,
  type Task,
  alternative,
  intervalVar,
} from './scheduling/interval.js';
export { type NoOverlapOptions, noOverlap } from './scheduling/no-overlap.js';
export { Box } from './geometry/box.js';
export { disjointBoxes } from './geometry/relations.js';
