/** Judges a load by the sheet's own data. */
import { quote } from '../input/text-reader.js';
import { type Block, overlap, restsOn, volumeOf } from '../packing/packer.js';
import type { Cargo, Item } from './boxes-file.js';
import type { Placed } from './boxes-model.js';

const UP = 1;

export function shareFilled(
  container: readonly number[],
  boxes: readonly Pick<Block, 'sizes'>[],
): number {
  return (
    boxes.reduce(
      (sum: number, { sizes }: Pick<Block, 'sizes'>): number => sum + volumeOf(sizes),
      0,
    ) / volumeOf(container)
  );
}

/** Sizes in a form in which it does not matter how a box is turned, if it may be. */
function shapeOf(sizes: readonly number[], mayTurn: boolean): readonly number[] {
  return mayTurn ? sizes.toSorted((a: number, b: number): number => a - b) : sizes;
}

/** The plain reasons why there is no packing. */
export function obstacles({ container, items, sides, scale, isFewest }: Cargo): string[] {
  const fits = ({ sizes }: Item, turned: boolean, room: readonly number[] = container): boolean =>
    shapeOf(sizes, turned).every(
      (size: number, axis: number): boolean => size <= shapeOf(room, turned)[axis],
    );
  const misfit = items.find((item: Item): boolean => !fits(item, item.mayTurn));
  if (misfit === undefined) {
    const share = isFewest ? 0 : shareFilled(container, items);
    return share > 1
      ? [
          `the boxes take ${Math.ceil(100 * share)}% of the container's room: --fewest packs them into several`,
        ]
      : [];
  }
  const isHeld = items.some(({ mayTurn }: Item): boolean => mayTurn);
  const advice = fits(misfit, true) && !isHeld ? ', unless you give --rotate' : '';
  const warnings = [`${quote(misfit.name)} does not fit into the container${advice}`];
  const length = sides.indexOf('length');
  const swapped = [container.with(0, container[length]).with(length, container[0])].find(
    (room: number[]): boolean => length > 0 && fits(misfit, false, room),
  );
  if (swapped !== undefined) {
    const named = sides.map(
      (side: string, axis: number): string => `${side}=${swapped[axis] / scale}`,
    );
    warnings.push(
      `the length lies along side ${length + 1} of --container: if you meant the first, give --container ${named.join(',')}`,
    );
  }
  return warnings;
}

export function faultOf(
  { container, items, kerf, isSupported }: Cargo,
  boxes: readonly Placed[],
): string | undefined {
  const cuts = boxes.map((box: Placed): Placed => ({
    ...box,
    sizes: box.sizes.map((size: number): number => size + kerf),
  }));
  for (const [i, box] of boxes.entries()) {
    const { name, corner, sizes, bin } = box;
    const { mayTurn } = items[i];
    if (shapeOf(sizes, mayTurn).join() !== shapeOf(items[i].sizes, mayTurn).join()) {
      return `${quote(name)} has other sizes than in the file`;
    }
    const sticksOut = (start: number, axis: number): boolean =>
      start < 0 || start + sizes[axis] > container[axis];
    if (corner.some(sticksOut)) return `${quote(name)} sticks out of the container`;
    const met = cuts
      .slice(0, i)
      .find((other: Placed): boolean => other.bin === bin && overlap(other, cuts[i]));
    if (met !== undefined) return `${quote(met.name)} and ${quote(name)} overlap`;
    const carries = (other: Placed): boolean => other.bin === bin && restsOn(box, other, UP);
    if (isSupported && corner[UP] > 0 && !boxes.some(carries))
      return `${quote(name)} rests on nothing`;
  }
  return undefined;
}
