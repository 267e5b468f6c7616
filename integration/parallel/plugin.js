import { defineGoal, generate } from 'tutti-cp';

/** Makes its worker exit, run out of memory or hang. */
export const trap = defineGoal('trap', (how) => () => {
  if (how === 'exit') process.exit(7);
  for (const hoard = []; how === 'hoard';) hoard.push(new Array(100_000).fill(0.5));
  while (how === 'hang');
});

export const backwards = defineGoal('backwards', (variables) =>
  generate(variables, { chooseValue: (view) => view.max() }),
);

export const plugin = {
  name: 'test-plugin',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [trap.extension, backwards.extension],
};
