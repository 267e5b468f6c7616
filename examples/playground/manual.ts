/** The project's manual, in a dialog. It is loaded when it is first opened. */
import { marked } from 'marked';
import { byId } from './dom.js';

const PAGES = import.meta.glob<string>('../../docs/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const IMAGES = import.meta.glob<string>('../../docs/images/*', {
  query: '?url',
  import: 'default',
  eager: true,
});
const FOLDER = '../../docs/';

const contents = byId<HTMLSelectElement>('contents');
for (const [path, text] of Object.entries(PAGES))
  contents.add(new Option(/^# (.*)/.exec(text)?.[1], path.slice(FOLDER.length)));
contents.onchange = (): void => openManual(contents.value);

export function openManual(target: string = 'modelling.md'): void {
  const [name, anchor] = target.split('#');
  const article = byId('article');
  contents.value = name || contents.value;
  // The pages are the project's own, and are fixed when the site is built.
  article.innerHTML = marked.parse(PAGES[FOLDER + contents.value], {
    async: false,
    walkTokens(token: { type: string; href?: string }): void {
      if (token.type === 'image') token.href = IMAGES[FOLDER + token.href];
    },
  });
  for (const link of article.querySelectorAll('a')) {
    const href = link.getAttribute('href') ?? '';
    if (/^https?:/.test(href)) link.target = '_blank';
    else if (!href.startsWith('#') && !(FOLDER + href.split('#')[0] in PAGES))
      link.removeAttribute('href');
    else
      link.onclick = (event: Event): void => {
        event.preventDefault();
        openManual(href);
      };
  }
  byId<HTMLDialogElement>('manual').showModal();
  const slugOf = ({ textContent }: Element): string | undefined =>
    textContent
      ?.toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const headings = [...article.querySelectorAll('h1, h2, h3')];
  (
    headings.find((heading: Element): boolean => slugOf(heading) === anchor) ?? headings[0]
  ).scrollIntoView();
}
