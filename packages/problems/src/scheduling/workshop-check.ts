import { type Schedule, type Slot, type Workshop, byMachine, inOrder } from './workshop.js';

/** What is wrong with the schedule, if anything. */
export function faultOf(workshop: Workshop, schedule: Schedule): string | undefined {
  const { machines = [], pools = [], budgets = [] } = workshop;
  const { slots, makespan } = schedule;
  for (const { task, mode, start, end } of slots) {
    if (mode < 0) return `${task.label} is not done`;
    if (start < (task.release ?? 0)) return `${task.label} starts too early`;
    if (end > makespan) return `${task.label} ends after the makespan`;
    const early = task.successors.find((next: number): boolean => slots[next].start < end);
    if (early !== undefined) return `${slots[early].task.label} starts before ${task.label} ends`;
  }
  for (const [machine, queue] of byMachine(workshop, schedule).entries()) {
    const clash = queue.findIndex(
      ({ start }: Slot, i: number): boolean => i > 0 && start < queue[i - 1].end,
    );
    if (clash >= 0)
      return `${queue[clash - 1].task.label} and ${queue[clash].task.label} overlap on ${machines[machine]}`;
  }
  let running: Slot[] = [];
  for (const slot of pools.length > 0 ? inOrder(slots) : []) {
    running = [...running.filter(({ end }: Slot): boolean => end > slot.start), slot];
    for (const [pool, { label, capacity }] of pools.entries())
      if (totalOf(running, 'demands', pool) > capacity)
        return `${label} is overloaded at time ${slot.start}`;
  }
  for (const [budget, { label, capacity }] of budgets.entries())
    if (totalOf(slots, 'costs', budget) > capacity) return `${label} is overspent`;
  return undefined;
}

function totalOf(slots: readonly Slot[], amounts: 'demands' | 'costs', resource: number): number {
  return slots.reduce(
    (total: number, slot: Slot): number => total + (slot[amounts]?.[resource] ?? 0),
    0,
  );
}
