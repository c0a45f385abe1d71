import { byId, element } from '../dom';
import { articleOf } from './markdown';

const TEXTS = import.meta.glob<string>(
  ['../../../docs/*.md', '!**/{architecture,ladder,pasting,performance}.md'],
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);

/** The other pages of docs/ are for those who work on the code. */
const CONTENTS = {
  'How to': [
    'using',
    'curlicues',
    'generators',
    'l-systems',
    'look',
    'print',
    'plot',
    'video',
    'lessons',
    'sharing',
  ],
  Reference: ['curves', 'exports', 'scene-format', 'library'],
};
const PAGES = Object.values(CONTENTS).flat();

const textOf = (page: string): string => TEXTS[`../../../docs/${page}.md`];
const titleOf = (page: string): string => /^# (.*)/.exec(textOf(page))![1];
const linkTo = (page: string, prefix = ''): HTMLElement =>
  element('a', { href: `#${page}` }, prefix + titleOf(page));

/** The address is "#page" or "#page/heading". */
function show(): void {
  const place = location.hash.slice(1);
  const page = PAGES.find((name) => name === place.split('/')[0]) ?? PAGES[0];
  const next = PAGES.at(PAGES.indexOf(page) + 1);
  byId('page').replaceChildren(
    articleOf(page, textOf(page)),
    element('p', { className: 'next' }, next ? linkTo(next, 'Next: ') : ''),
  );
  for (const link of byId('contents').querySelectorAll('a'))
    link.ariaCurrent = link.hash === `#${page}` ? 'page' : null;
  byId<HTMLDetailsElement>('contents').open = matchMedia('(min-width: 861px)').matches;
  document.title = `${titleOf(page)} · Fractaline manual`;
  if (place.includes('/')) document.getElementById(place)?.scrollIntoView();
  else scrollTo(0, 0);
}

for (const [heading, pages] of Object.entries(CONTENTS))
  byId('contents').append(
    element('p', {}, heading),
    element('ul', {}, ...pages.map((page) => element('li', {}, linkTo(page)))),
  );
addEventListener('hashchange', show);
show();

// If the app opened this tab, it is still there with the user's picture.
byId('back').onclick = (event) => {
  if (!opener || (opener as Window).closed) return;
  close();
  if (closed) event.preventDefault();
};
