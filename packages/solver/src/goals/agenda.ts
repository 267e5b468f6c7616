import type { Constraint } from '@tutti-cp/concert';
import type { Brancher } from '../branching/brancher.js';
import type { GoalForm } from './goal.js';
import type { Region, SelectorRegion } from './region.js';

/** A goal, or one of the steps that goals unfold into. */
export type Instruction =
  | GoalForm
  | { readonly type: 'branch'; readonly brancher: Brancher }
  | { readonly type: 'decide'; readonly variable: number; readonly bound: number }
  /** Marks a constraint as one side of a choice that leaves nothing out. */
  | { readonly type: 'license'; readonly constraint: Constraint }
  | { readonly type: 'enter'; readonly region: Region | undefined }
  | { readonly type: 'cut'; readonly depth: number; readonly isLossless: boolean }
  /** Fixes the cost at a leaf of a selector. */
  | { readonly type: 'settle'; readonly selector: SelectorRegion }
  | { readonly type: 'record'; readonly selector: SelectorRegion }
  | { readonly type: 'replay'; readonly selector: SelectorRegion }
  /** Checks that the replay has led to the best leaf again. */
  | { readonly type: 'arrive'; readonly selector: SelectorRegion }
  /** Finds one way to fix what is left. */
  | { readonly type: 'complete'; readonly brancher: Brancher };

/** What remains to be done, as a list that choice points share. It lives on the heap, at any depth. */
export type Agenda = { readonly first: Instruction; readonly rest: Agenda } | undefined;

export function before(rest: Agenda, ...instructions: Instruction[]): Agenda {
  let agenda = rest;
  for (let i = instructions.length - 1; i >= 0; i--)
    agenda = { first: instructions[i], rest: agenda };
  return agenda;
}
