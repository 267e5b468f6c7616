/** Connects the page's controls. */
import { javascript } from '@codemirror/lang-javascript';
import { EditorView, basicSetup } from 'codemirror';
import { byId } from './dom.js';
import { fileOptions, form, showOptionsOfFormat } from './file-options.js';
import type { Job } from './messages.js';
import { Run } from './run.js';
import { SAMPLES } from './samples.js';

const LINK = '#code=';
const chooser = byId<HTMLInputElement>('file');
const editor = new EditorView({
  parent: byId('editor'),
  extensions: [basicSetup, javascript({ typescript: true })],
});
/** What the visitor has made of each sample, so that looking at another loses nothing. */
const sources = new Map(SAMPLES);
let title: string | undefined;
let run: Run | undefined;
let ownFile: File | undefined;

function start(job: Job): void {
  run?.end();
  run = new Run(job, (line: number): void => {
    if (!('code' in job)) return;
    const { from, to } = editor.state.doc.line(Math.min(line, editor.state.doc.lines));
    editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  });
}

function runCode(): void {
  start({ code: editor.state.doc.toString() });
}

function edit(code: string, sample?: string): void {
  if (title !== undefined) sources.set(title, editor.state.doc.toString());
  title = sample;
  editor.dispatch({
    changes: { from: 0, to: editor.state.doc.length, insert: code },
    selection: { anchor: 0 },
    scrollIntoView: true,
  });
  for (const button of byId('samples').children)
    button.ariaPressed = String(button.textContent === sample);
}

function pick(sample: string): void {
  if (sample !== title) edit(sources.get(sample) as string, sample);
  runCode();
}

function solveOwn(file: File | undefined): void {
  if (file === undefined) return;
  ownFile = file;
  byId<HTMLDetailsElement>('own').open = true;
  start({ file, options: fileOptions() });
}

/** Anyone can make a link, so its code is only shown. */
function showLinked(): boolean {
  if (!location.hash.startsWith(LINK)) return false;
  run?.end();
  edit(new URLSearchParams(location.hash.slice(1)).get('code') ?? '');
  byId('message').textContent =
    'This code came with the link. Read it, and press Run if you trust it.';
  return true;
}

for (const sample of SAMPLES.keys()) {
  const button = byId('samples').appendChild(document.createElement('button'));
  button.textContent = sample;
  button.onclick = (): void => pick(sample);
}
byId('run').onclick = runCode;
byId('stop').onclick = (): void => run?.end();
byId('share').onclick = (): void => {
  history.replaceState(null, '', LINK + encodeURIComponent(editor.state.doc.toString()));
  byId('message').textContent = "The page's address now holds your code.";
};
byId('open-manual').onclick = async (): Promise<void> => (await import('./manual.js')).openManual();
byId('format').onchange = showOptionsOfFormat;
chooser.onchange = (): void => {
  solveOwn(chooser.files?.[0]);
  // Otherwise choosing the same file again, once it is mended, would be no change.
  chooser.value = '';
};
form.onsubmit = (event: Event): void => {
  event.preventDefault();
  solveOwn(ownFile);
};
document.ondragover = (event: Event): void => event.preventDefault();
const takeFile = (event: DragEvent): void => {
  const file = event.dataTransfer?.files[0];
  if (file === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  solveOwn(file);
};
// It comes before the editor, which would paste the file.
document.addEventListener('drop', takeFile, { capture: true });
onhashchange = showLinked;

showOptionsOfFormat();
if (!showLinked()) pick([...SAMPLES.keys()][0]);
