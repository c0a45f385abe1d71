import { element } from '../dom';

// As much of Markdown as docs/ uses. "look.md#light" becomes "#look/light".

const SCREENS = import.meta.glob<string>('../../../docs/screens/*', {
  eager: true,
  query: '?no-inline',
  import: 'default',
});
/** Of every picture in docs/screens. Knowing it keeps a heading in its place while they load. */
const SCREEN = { width: 1200, height: 760 };

const SPANS = /(`[^`]+`|\*\*.+?\*\*|\[[^[\]]+\]\([^)]+\))/;
/** Fenced code, or else lines up to an empty one. */
const BLOCKS = /^```[^]*?^```|^.+(?:\n.+)*/gm;
const ITEM = /^(?:-|\d+\.) /m;

function addressOf(link: string, page: string): string {
  const [whole, file = page, heading] = /^(?:([\w-]+)\.md)?(?:#(.+))?$/.exec(link) ?? [];
  return whole ? `#${file}${heading ? `/${heading}` : ''}` : link;
}

/** GitHub's name for a heading. */
const slugOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function spansOf(text: string, page: string): (Node | string)[] {
  return text.split(SPANS).map((span, i) => {
    if (i % 2 === 0) return span.replace(/\\([^\w\s])/g, '$1');
    if (span[0] === '`') return element('code', {}, span.slice(1, -1));
    if (span[0] === '*') return element('strong', {}, ...spansOf(span.slice(2, -2), page));
    const [label, link] = span.slice(1, -1).split('](');
    return element('a', { href: addressOf(link, page) }, ...spansOf(label, page));
  });
}

function tableOf(block: string, page: string): HTMLElement {
  const [head, , ...rows] = block.split('\n');
  const rowOf = (line: string, tag: 'th' | 'td'): HTMLElement => {
    const cells = line.split(/(?<!\\)\|/).slice(1, -1);
    const texts = cells.map((cell) => cell.trim().replaceAll('\\|', '|'));
    return element('tr', {}, ...texts.map((text) => element(tag, {}, ...spansOf(text, page))));
  };
  // What scrolls must be reachable by keyboard.
  return element('table', { tabIndex: 0 }, rowOf(head, 'th'), ...rows.map((row) => rowOf(row, 'td')));
}

function blockOf(block: string, page: string): HTMLElement {
  if (block.startsWith('```'))
    return element('pre', { tabIndex: 0 }, block.split('\n').slice(1, -1).join('\n'));
  const [, alt, file] = /^!\[(.*)\]\((.*)\)$/.exec(block) ?? [];
  const src = SCREENS[`../../../docs/${file}`];
  if (file) return element('a', { href: src, target: '_blank' }, element('img', { ...SCREEN, alt, src }));
  if (block.startsWith('|')) return tableOf(block, page);
  const [, marks, heading] = /^(#{1,6}) (.*)/.exec(block) ?? [];
  if (marks)
    return element(
      `h${marks.length}` as 'h1',
      { id: `${page}/${slugOf(heading)}` },
      ...spansOf(heading, page),
    );
  const [lead, ...items] = block.split(ITEM);
  if (lead) return element('p', {}, ...spansOf(block, page));
  const list = block[0] === '-' ? 'ul' : 'ol';
  return element(list, {}, ...items.map((item) => element('li', {}, ...spansOf(item, page))));
}

export function articleOf(page: string, markdown: string): HTMLElement {
  const blocks = markdown.replaceAll('\r\n', '\n').match(BLOCKS) ?? [];
  return element('article', {}, ...blocks.map((block) => blockOf(block, page)));
}
