/** Their names have a prefix, since a program may have kinds of its own with the plain ones. */
export { fleetKind as fleet } from '../fleet/kind.js';
export { calendarKind as calendar } from '../plant/calendar.js';
export { reservoirKind as reservoir } from '../plant/reservoir.js';
export { sequenceKind as sequence } from '../plant/sequence-kind.js';
