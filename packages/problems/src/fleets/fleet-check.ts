/** Drives the routes again by the file's own data. */
import type { Amount, Range } from '@tutti-cp/all';
import { type FileStop, type FleetFile, type Trip, unservedIn } from './fleet-file.js';

export function faultIn(file: FleetFile, trips: readonly Trip[]): string | undefined {
  const isOptional = ({ penalty, prize }: FileStop): boolean => (penalty ?? prize) !== undefined;
  const left = unservedIn(file, trips).find((stop: FileStop): boolean => !isOptional(stop));
  if (left !== undefined) return `it does not serve ${left.name}`;
  const pickups = new Map(
    file.pairs?.map(([first, second]: readonly number[]): [FileStop, FileStop] => [
      file.stops[second],
      file.stops[first],
    ]),
  );
  for (const trip of trips) {
    const fault = timeFault(file, trip) ?? loadFault(trip, pickups);
    if (fault !== undefined) return `vehicle ${trip.vehicle.name} ${fault}`;
  }
  return undefined;
}

function timeFault(
  file: FleetFile,
  { vehicle, visits, departure, finish, distance }: Trip,
): string | undefined {
  const { ways = file.ways, durations = file.durations ?? ways, shift = [0, Infinity] } = vehicle;
  let [place, time, length] = [vehicle.start, departure, 0];
  const drive = (to: number | undefined): void => {
    if (place !== undefined && to !== undefined)
      [time, length] = [time + durations.between(place, to), length + ways.between(place, to)];
    place = to;
  };
  for (const { stop, arrival } of visits) {
    const { window = [-Infinity, Infinity], service = 0, vehicles = [vehicle.name] } = stop;
    const windows = (Array.isArray(window[0]) ? window : [window]) as readonly Range[];
    drive(stop.at);
    if (arrival < time) return `cannot reach ${stop.name} in time`;
    if (!windows.some(([open, close]: Range): boolean => arrival >= open && arrival <= close))
      return `misses the window of ${stop.name}`;
    if (!vehicles.includes(vehicle.name)) return `may not serve ${stop.name}`;
    time = arrival + service;
  }
  drive(vehicle.end);
  if (departure < shift[0] || time > finish || finish > shift[1]) return 'works outside its shift';
  if (finish - departure > (vehicle.maxDuration ?? Infinity)) return 'takes too long';
  if (length > (vehicle.maxDistance ?? Infinity)) return 'goes too far';
  return length === distance ? undefined : `covers ${length}, not ${distance}`;
}

function loadFault(
  { vehicle, visits }: Trip,
  pickups: ReadonlyMap<FileStop, FileStop>,
): string | undefined {
  const stops = visits.map(({ stop }: Trip['visits'][0]): FileStop => stop);
  const seen = new Set<FileStop | undefined>([undefined]);
  const early = stops.find((stop: FileStop): boolean => !seen.add(stop).has(pickups.get(stop)));
  if (early !== undefined) return `comes to ${early.name} before its pickup`;
  const { capacity = {} } = vehicle;
  for (const unit of typeof capacity === 'number' ? [''] : Object.keys(capacity)) {
    const of = (amount: Amount = 0): number => (typeof amount === 'number' ? amount : amount[unit]);
    let load = stops.reduce(
      (sum: number, stop: FileStop): number => sum + (pickups.has(stop) ? 0 : of(stop.delivery)),
      0,
    );
    let most = load;
    for (const { pickup, delivery } of stops)
      most = Math.max(most, (load += of(pickup) - of(delivery)));
    if (most > of(capacity)) return `carries ${most}, above ${of(capacity)}`;
  }
  return undefined;
}
