import { setFlagsFromString } from 'node:v8';

const FLAGS: Readonly<Record<string, string>> = {
  // The bytes of bytecode that a function runs before V8 considers it; the default is 67,584.
  'interrupt-budget': '--interrupt-budget=200000',
  // Less inlining and no peeling make the compiler much quicker, and its code hardly slower.
  'max-inlined-bytecode-size-cumulative': '--max-inlined-bytecode-size-cumulative=300',
  'turbo-loop-peeling': '--no-turbo-loop-peeling',
};

/**
 * Shortens the warm-up on Node 20. Reading and extraction run hundreds of functions just long enough
 * to be optimised, often twice, and the search's own then queue behind them. Later versions of Node
 * have a cheaper middle tier, and other flags. One that the user has given to Node is left alone.
 */
export function delayOptimisation(): void {
  if (!process.versions.node.startsWith('20.')) return;
  for (const [name, flag] of Object.entries(FLAGS)) {
    if (!process.execArgv.some((given: string): boolean => given.includes(name)))
      setFlagsFromString(flag);
  }
}
