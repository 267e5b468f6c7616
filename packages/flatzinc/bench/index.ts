import { Solution } from '@tutti-cp/concert';
import { formatSolution, readFlatZinc } from '@tutti-cp/flatzinc';
import { runSuite } from '@tutti-cp/tools/benchmark';

const SIZE = 20_000;

interface Call {
  readonly id: string;
  readonly args: readonly unknown[];
}

const x = (i: number): string => `X_INTRODUCED_${i % SIZE}_`;
const b = (i: number): string => `X_INTRODUCED_${SIZE + (i % SIZE)}_`;
const indices = [...Array(SIZE).keys()];
const calls = indices.flatMap((i: number): Call[] => [
  { id: 'int_lin_le_reif', args: [[2, -3, 1], [x(i), x(i + 1), x(i + 7)], 50, b(i)] },
  { id: 'bool_clause', args: [[b(i), b(i + 3)], [b(i + 5)]] },
  { id: 'int_ne', args: [x(i), x(i + 2)] },
]);

const text = [
  ...indices.map((i: number): string => `var 0..100: ${x(i)};`),
  ...indices.map((i: number): string => `var bool: ${b(i)} :: var_is_introduced;`),
  `array [1..${SIZE}] of var int: x :: output_array([1..${SIZE}]) = [${indices.map(x).join()}];`,
  ...calls.map(
    ({ id, args }: Call): string =>
      `constraint ${id}(${JSON.stringify(args).slice(1, -1).replaceAll('"', '')});`,
  ),
  'solve satisfy;',
].join('\n');

const json = JSON.stringify({
  variables: Object.fromEntries([
    ...indices.map((i: number): unknown[] => [x(i), { type: 'int', domain: [[0, 100]] }]),
    ...indices.map((i: number): unknown[] => [b(i), { type: 'bool', introduced: true }]),
  ]),
  arrays: { x: { a: indices.map(x) } },
  constraints: calls,
  output: ['x'],
  solve: { method: 'satisfy' },
});

const [textBytes, jsonBytes] = [Buffer.from(text), Buffer.from(json)];
const megabytes = ({ length }: Buffer): string => `${(length / 1e6).toFixed(1)} MB`;
const flatZinc = readFlatZinc(textBytes);
const solution = new Solution(flatZinc.model, new Int32Array(2 * SIZE));

await runSuite('flatzinc, 60,000 constraints', {
  [`read text, ${megabytes(textBytes)}`]: (): unknown => readFlatZinc(textBytes),
  [`read JSON, ${megabytes(jsonBytes)}`]: (): unknown => readFlatZinc(jsonBytes),
  'write a solution': (): string => formatSolution(flatZinc, solution),
});
