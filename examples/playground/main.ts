/** Connects the page's controls to the solver. */
import type { ReadOptions } from 'tutti-cp/problems';
import { SAMPLES } from './samples.js';
import { solve } from './solve.js';
import { byId } from './view.js';

const chooser = byId<HTMLInputElement>('file');
const form = byId<HTMLFormElement>('options');

let controller = new AbortController();
let running = Promise.resolve();
let ownFile: File | undefined;

/** Stops the solve that is under way, and starts the next once it has ended. */
function start(file: File, options: ReadOptions, pressed?: Element): void {
  for (const button of byId('samples').children) button.ariaPressed = String(button === pressed);
  controller.abort();
  controller = new AbortController();
  const { signal } = controller;
  running = running.then((): Promise<void> => solve(file, options, signal));
}

function startOwn(file: File | undefined): void {
  if (file === undefined) return;
  ownFile = file;
  const fields = new FormData(form);
  const text = (name: string): string | undefined => String(fields.get(name)).trim() || undefined;
  byId<HTMLDetailsElement>('settings').open = true;
  start(file, {
    format: text('format'),
    container: text('container'),
    rotate: fields.has('rotate') || undefined,
    decimal: text('decimal') as ReadOptions['decimal'],
    encoding: text('encoding'),
  });
}

for (const { title, summary, fileName, options = {}, lines } of SAMPLES) {
  const button = byId('samples').appendChild(document.createElement('button'));
  button.appendChild(document.createElement('strong')).textContent = title;
  button.appendChild(document.createElement('small')).textContent = summary;
  button.onclick = (): void => start(new File([lines().join('\n')], fileName), options, button);
}

byId('stop').onclick = (): void => controller.abort();
chooser.onchange = (): void => {
  startOwn(chooser.files?.[0]);
  // Otherwise choosing the same file again, once it is mended, would be no change.
  chooser.value = '';
};
form.onsubmit = (event: Event): void => {
  event.preventDefault();
  startOwn(ownFile);
};
document.ondragover = (event: Event): void => {
  event.preventDefault();
  document.body.classList.add('dragging');
};
document.ondragleave = (): void => document.body.classList.remove('dragging');
document.ondrop = (event: DragEvent): void => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  startOwn(event.dataTransfer?.files[0]);
};
