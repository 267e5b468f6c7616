import { Bench } from 'tinybench';
import { formatTable } from './table.js';

/**
 * Times each task with tinybench and prints a table. Command-line arguments, if any, select the tasks
 * whose names contain one of them.
 */
export async function runSuite(
  title: string,
  tasks: Readonly<Record<string, () => unknown>>,
): Promise<void> {
  const wanted = process.argv.slice(2);
  const bench = new Bench({ time: 500, iterations: 5, warmupIterations: 1, throws: true });
  for (const [name, task] of Object.entries(tasks)) {
    if (wanted.length === 0 || wanted.some((part: string): boolean => name.includes(part))) {
      bench.add(name, task);
    }
  }
  const rows: string[][] = [];
  for (const { name, result } of await bench.run()) {
    if (result.state !== 'completed') throw new Error(`"${name}" ended as ${result.state}`);
    const { p50, rme, samplesCount } = result.latency;
    rows.push([name, `${p50.toFixed(2)} ms`, `±${rme.toFixed(1)}%`, `${samplesCount}`]);
  }
  console.log(`${formatTable([title, 'median', 'error of the mean', 'runs'], rows)}\n`);
}
