/** A user's constraint whose propagator has a scope and no `explain`. */
import { defineConstraint, parameter } from '@tutti-cp/concert';
import { PLUGIN_API_VERSION, extractConstraint } from '@tutti-cp/solver';

const kind = defineConstraint({
  name: 'oddSum',
  parameters: { terms: parameter.operands },
  holds: ({ terms }, value) => (terms.reduce((total, term) => total + value(term), 0) & 1) === 1,
});

export const oddSum = (terms) => kind.create({ terms });

/** It reads holes: a variable counts as settled once all its values have one parity. */
function propagate(store, scope) {
  const isMixed = (x) => store.values(x).some((value) => (value - store.min(x)) & 1);
  const mixed = scope.filter(isMixed);
  if (mixed.length > 1) return true;
  const rest = scope.reduce((total, x) => (x === mixed[0] ? total : total + store.min(x)), 0);
  if (mixed.length === 0) return (rest & 1) === 1 || store.fail();
  return store
    .values(mixed[0])
    .every((value) => (rest + value) & 1 || store.remove(mixed[0], value));
}

export const unexplained = {
  name: 'unexplained',
  apiVersion: PLUGIN_API_VERSION,
  extensions: [
    extractConstraint(kind, {
      post(extraction, { terms }) {
        const scope = terms.map((term) => extraction.variable(term));
        extraction.store.post({
          scope,
          post: (store) => scope.forEach((variable) => store.onDomain(variable)),
          propagate: (store) => propagate(store, scope),
        });
      },
    }),
  ],
};
