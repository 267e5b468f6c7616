import { Clock } from '../../solver/src/engine/clock.js';

/** Runs the action with the engine's work as the time: a thousand units are a millisecond. */
export function onWorkClock(action) {
  const { now } = performance;
  const { tick } = Clock.prototype;
  let work = 0;
  performance.now = () => work / 1000;
  Clock.prototype.tick = function (done) {
    work += done;
    return tick.call(this, done);
  };
  try {
    return action();
  } finally {
    performance.now = now;
    Clock.prototype.tick = tick;
  }
}
