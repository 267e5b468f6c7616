import { setFlagsFromString } from 'node:v8';

/** The bytes of bytecode that a function runs before V8 considers it; the default is 67,584. */
const INTERRUPT_BUDGET = 500_000;

/**
 * Has Node 20 wait longer before it optimises a function. Reading and extraction run hundreds of
 * functions just long enough to be compiled, often twice, and the search's own then queue behind them.
 * Later versions of Node have a cheaper middle tier, and no such flag.
 */
export function delayOptimisation(): void {
  const isChosen = process.execArgv.some((flag: string): boolean =>
    flag.startsWith('--interrupt-budget='),
  );
  if (process.versions.node.startsWith('20.') && !isChosen) {
    setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
  }
}
