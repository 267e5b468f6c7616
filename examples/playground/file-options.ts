/** The form of options for a file. Each group in it names the format that it belongs to. */
import type { ReadOptions } from 'tutti-cp/problems';
import { byId } from './dom.js';

export const form = byId<HTMLFormElement>('options');

export function showOptionsOfFormat(): void {
  const format = byId<HTMLSelectElement>('format').value;
  for (const group of form.querySelectorAll('fieldset'))
    group.hidden = group.disabled = !group.dataset.formats?.split(' ').includes(format);
}

export function fileOptions(): ReadOptions {
  const options: Record<string, unknown> = {};
  for (const { name, type, value, checked } of form.querySelectorAll<HTMLInputElement>(
    '[name]:enabled',
  )) {
    if (type === 'checkbox' ? !checked : value.trim() === '') continue;
    if (name === 'column') options.column = value.split(';');
    else options[name] = type === 'checkbox' || (type === 'number' ? Number(value) : value.trim());
  }
  return options;
}
