/**
 * Each builtin's arguments and meaning, written from the FlatZinc specification. A letter stands for
 * an argument: i integer, b Boolean, c constant, n size, t constant Boolean, s set; a capital is an array.
 */
const total = (values) => values.reduce((a, b) => a + b, 0);
const dot = (as, xs) => total(as.map((a, i) => a * xs[i]));
const count = (xs, y) => xs.filter((x) => x === y).length;
const at = (i, xs, result) => xs[i - 1] === result;
const power = (x, y, z) => (y >= 0 ? x ** y === z : x !== 0 && Math.trunc(1 / x ** -y) === z);
const cardinality = (xs, cover, counts) => cover.every((v, i) => count(xs, v) === counts[i]);
const lowUp = (xs, cover, low, up) =>
  cover.every((v, i) => low[i] <= count(xs, v) && count(xs, v) <= up[i]);
const closed =
  (meaning) =>
  (xs, cover, ...rest) =>
    xs.every((x) => cover.includes(x)) && meaning(xs, cover, ...rest);
const inTable = (xs, cells) =>
  cells.some((_, i) => i % xs.length === 0 && xs.every((x, j) => x === cells[i + j]));

function order(xs, ys) {
  const i = xs.findIndex((x, j) => j < ys.length && x !== ys[j]);
  return i < 0 ? xs.length - ys.length : xs[i] - ys[i];
}

function accepts(xs, first, symbols, next, start, finals) {
  const step = (state, x) =>
    state > 0 && x >= first && x < first + symbols ? next[(state - 1) * symbols + x - first] : 0;
  const end = xs.reduce(step, start);
  return end > 0 && finals.has(end);
}

/** `any` is a draw that gives each array its own length, where they otherwise share one. */
export const MEANINGS = [
  ['int_eq', 'ii', (x, y) => x === y],
  ['int_ne', 'ii', (x, y) => x !== y],
  ['int_le', 'ii', (x, y) => x <= y],
  ['int_lt', 'ii', (x, y) => x < y],
  ['int_ge', 'ii', (x, y) => x >= y],
  ['int_gt', 'ii', (x, y) => x > y],
  ['int_lin_eq', 'CIc', (as, xs, c) => dot(as, xs) === c],
  ['tutti_lin_eq', 'CIc', (as, xs, c) => dot(as, xs) === c],
  ['int_lin_ne', 'CIc', (as, xs, c) => dot(as, xs) !== c],
  ['int_lin_le', 'CIc', (as, xs, c) => dot(as, xs) <= c],
  ['int_plus', 'iii', (x, y, z) => x + y === z],
  ['int_times', 'iii', (x, y, z) => x * y === z],
  ['int_div', 'iii', (x, y, z) => y !== 0 && Math.trunc(x / y) === z],
  ['int_mod', 'iii', (x, y, z) => y !== 0 && x % y === z],
  ['int_pow', 'iii', power],
  ['int_pow_fixed', 'ici', power],
  ['int_min', 'iii', (x, y, z) => Math.min(x, y) === z],
  ['int_max', 'iii', (x, y, z) => Math.max(x, y) === z],
  ['int_abs', 'ii', (x, y) => Math.abs(x) === y],
  ['array_int_minimum', (d) => [d.i(), [d.i(), ...d.I()]], (m, xs) => Math.min(...xs) === m],
  ['array_int_maximum', (d) => [d.i(), [d.i(), ...d.I()]], (m, xs) => Math.max(...xs) === m],
  ['array_int_element', 'iCi', at],
  ['array_var_int_element', 'iIi', at],
  ['array_var_int_element_nonshifted', 'iIi', at],
  ['set_in', 'is', (x, s) => s.has(x)],

  ['bool2int', 'bi', (a, x) => Number(a) === x],
  ['bool_eq', 'bb', (a, b) => a === b],
  ['bool_ne', 'bb', (a, b) => a !== b],
  ['bool_not', 'bb', (a, b) => a !== b],
  ['bool_le', 'bb', (a, b) => !a || b],
  ['bool_lt', 'bb', (a, b) => !a && b],
  ['bool_xor', 'bb', (a, b) => a !== b],
  ['bool_xor', 'bbb', (a, b, r) => (a !== b) === r],
  ['bool_and', 'bb', (a, b) => a && b],
  ['bool_and', 'bbb', (a, b, r) => (a && b) === r],
  ['bool_or', 'bb', (a, b) => a || b],
  ['bool_or', 'bbb', (a, b, r) => (a || b) === r],
  ['array_bool_and', 'B', (as) => as.every(Boolean)],
  ['array_bool_and', 'Bb', (as, r) => as.every(Boolean) === r],
  ['array_bool_or', 'B', (as) => as.some(Boolean)],
  ['array_bool_or', 'Bb', (as, r) => as.some(Boolean) === r],
  ['array_bool_xor', 'B', (as) => count(as, true) % 2 === 1],
  ['bool_clause', (d) => [d.B(), d.any('b')], (as, bs) => as.includes(true) || bs.includes(false)],
  ['bool_lin_eq', 'CBi', (as, bs, x) => dot(as, bs) === x],
  ['bool_lin_ne', 'CBi', (as, bs, x) => dot(as, bs) !== x],
  ['bool_lin_le', 'CBc', (as, bs, c) => dot(as, bs) <= c],
  ['array_bool_element', 'iTb', at],
  ['array_var_bool_element', 'iBb', at],
  ['array_var_bool_element_nonshifted', 'iBb', at],

  ['fzn_all_different_int', 'I', (xs) => new Set(xs).size === xs.length],
  ['fzn_count_eq', 'Iii', (xs, y, c) => c === count(xs, y)],
  ['fzn_count_neq', 'Iii', (xs, y, c) => c !== count(xs, y)],
  ['fzn_count_leq', 'Iii', (xs, y, c) => c <= count(xs, y)],
  ['fzn_count_lt', 'Iii', (xs, y, c) => c < count(xs, y)],
  ['fzn_count_geq', 'Iii', (xs, y, c) => c >= count(xs, y)],
  ['fzn_count_gt', 'Iii', (xs, y, c) => c > count(xs, y)],
  ['fzn_global_cardinality', (d) => [d.any('i'), d.C(), d.I()], cardinality],
  ['fzn_global_cardinality_closed', (d) => [d.any('i'), d.C(), d.I()], closed(cardinality)],
  ['fzn_global_cardinality_low_up', (d) => [d.any('i'), d.C(), d.C(), d.N()], lowUp],
  ['fzn_global_cardinality_low_up_closed', (d) => [d.any('i'), d.C(), d.C(), d.N()], closed(lowUp)],
  [
    'tutti_bin_packing_load',
    (d) => [d.any('i'), d.I(), d.N(), d.c()],
    (loads, bins, sizes, first) =>
      bins.every((bin) => bin >= first && bin < first + loads.length) &&
      loads.every(
        (load, b) =>
          load ===
          dot(
            sizes,
            bins.map((bin) => bin === first + b),
          ),
      ),
  ],

  ['fzn_lex_less_int', (d) => [d.I(), d.any('i')], (xs, ys) => order(xs, ys) < 0],
  ['fzn_lex_less_bool', (d) => [d.B(), d.any('b')], (xs, ys) => order(xs, ys) < 0],
  ['fzn_lex_lesseq_int', (d) => [d.I(), d.any('i')], (xs, ys) => order(xs, ys) <= 0],
  ['fzn_lex_lesseq_bool', (d) => [d.B(), d.any('b')], (xs, ys) => order(xs, ys) <= 0],
  ['tutti_table_int', (d) => [d.many('i', 2), d.many('c', 2 * d.n())], inTable],
  ['tutti_table_bool', (d) => [d.many('b', 3), d.many('t', 3 * d.n())], inTable],
  ['tutti_regular', (d) => [d.I(), d.c(), 2, d.many('n', 6), 1, d.s()], accepts],
  [
    'tutti_cost_regular',
    (d) => [d.i(), d.I(), d.c(), 2, d.many('n', 6), 1, d.s(), d.many('c', 6)],
    (cost, xs, first, symbols, next, start, finals, costs) => {
      let state = start;
      const steps = xs.map((x) => {
        const step = (state - 1) * symbols + x - first;
        state = next[step];
        return costs[step];
      });
      return accepts(xs, first, symbols, next, start, finals) && cost === total(steps);
    },
  ],
  ['fzn_increasing_int', 'I', (xs) => xs.every((x, i) => i === 0 || xs[i - 1] <= x)],
  ['fzn_strictly_increasing_int', 'I', (xs) => xs.every((x, i) => i === 0 || xs[i - 1] < x)],
  ['fzn_nvalue', 'iI', (n, xs) => n === new Set(xs).size],
  [
    'tutti_all_different_except',
    (d) => [d.I(), d.any('c')],
    (xs, free) => xs.every((x) => free.includes(x) || count(xs, x) === 1),
  ],
  [
    'fzn_value_precede_chain_int',
    (d) => [[...d.s()], d.I()],
    (chain, xs) =>
      xs.every(
        (x, i) => chain.indexOf(x) < 1 || xs.slice(0, i).includes(chain[chain.indexOf(x) - 1]),
      ),
  ],
  [
    'fzn_sliding_sum',
    (d) => [d.c(), d.n(), 1 + d.n(), d.I()],
    (low, up, length, xs) =>
      xs.every((_, i) => {
        const sum = total(xs.slice(i, i + length));
        return i + length > xs.length || (low <= sum && sum <= up);
      }),
  ],
];
