/** Kinds of file that are well known and that Tutti does not solve. */
import { InputError } from '../input/input-error.js';

/** The name of each, the endings that it has, and a sign of it near the start of its text. */
const FOREIGN: readonly (readonly [name: string, ending: RegExp, sign: RegExp])[] = [
  ['a Hamiltonian cycle problem (TYPE HCP)', /\.hcp$/, /^[ \t]*TYPE[ \t:]+HCP\b/im],
  ['a sequential ordering problem (TYPE SOP)', /\.sop$/, /^[ \t]*TYPE[ \t:]+SOP\b/im],
  ['a generalised tour problem (TYPE GTSP)', /\.gtsp$/, /^[ \t]*TYPE[ \t:]+A?GTSP\b/im],
  ['the solution of a tour (TYPE TOUR)', /\.tour$/, /^[ \t]*TYPE[ \t:]+TOUR\b/im],
  ['the solution of a routing problem', /\.sol$/, /^Route #\d+:/m],
  ['a formula in DIMACS CNF', /\.w?cnf$/, /^p w?cnf \d/m],
  ['a graph in DIMACS form', /\.(col|clq)$/, /^p (edge|col) \d/m],
  ['a linear program in MPS', /\.mps$/, /^ROWS[ \t]*\n[ \t]+[NLGE][ \t]/m],
  ['a linear program in LP form', /\.lp$/, /^(minimi[sz]e|maximi[sz]e)[ \t]*\n/im],
  ['a pseudo-Boolean problem in OPB', /\.opb$/, /^\* #variable=/m],
  ['an XCSP3 model', /\.xcsp3?$/, /format="XCSP3"/],
  ['a map in KML (export it as GPX, GeoJSON or CSV)', /\.kml$/, /<kml[\s>]/],
];
const START_LENGTH = 10_000;

export function refuseIfForeign(fileName: string, text: string): void {
  if (/\.[md]zn$/.test(fileName)) {
    throw new InputError(
      'MiniZinc must compile this file: run "tutti minizinc install" once, then "minizinc --solver tutti"',
    );
  }
  for (const [name, ending, sign] of FOREIGN)
    if (ending.test(fileName) || sign.test(text.slice(0, START_LENGTH)))
      throw new InputError(`this is ${name}, which is not supported`);
}
