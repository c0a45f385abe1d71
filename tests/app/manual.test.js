import { expect, inject, test } from 'vitest';
import { useApp } from '../support/app.js';

const open = useApp();

test('Help opens the manual: pages with no raw Markdown and no dead link, a picture for each job, and a way back', async () => {
  const app = await open({ fresh: true });
  await app.page.keyboard.press('?');
  const [manual] = await Promise.all([
    app.page.context().waitForEvent('page'),
    app.page.getByRole('link', { name: 'The manual' }).click(),
  ]);
  await manual.getByRole('heading', { name: 'First steps' }).waitFor();
  expect(manual.url()).toBe(`${inject('site').url}manual.html`);

  const pages = await manual.evaluate(async () => {
    const pages = [];
    for (const link of document.querySelectorAll('nav a')) {
      await new Promise((onhashchange) => (Object.assign(window, { onhashchange }), link.click()));
      const article = document.querySelector('article');
      const images = [...article.querySelectorAll('img')];
      await Promise.all(images.map((image) => image.decode()));
      for (const code of article.querySelectorAll('code, pre')) code.remove();
      pages.push({
        isHowTo: link.closest('ul').previousSibling.textContent === 'How to',
        shapes: images.map((image) => image.naturalWidth / image.naturalHeight),
        places: [link.hash, ...[...article.querySelectorAll('[id]')].map(({ id }) => `#${id}`)],
        links: [...article.querySelectorAll('a:not([target])')].map((link) => link.getAttribute('href')),
        prose: [...article.querySelectorAll('p, li, td, th')].map(({ textContent }) => textContent),
      });
    }
    return pages;
  });
  const all = (part) => pages.flatMap((page) => page[part]);
  expect(pages.length).toBeGreaterThan(10);
  expect(all('links').filter((href) => !href.startsWith('https:') && !all('places').includes(href))).toEqual(
    [],
  );
  expect(all('prose').filter((text) => /`|\*\*|\]\(|^\s*(#|\||- )/m.test(text))).toEqual([]);
  expect(pages.filter(({ isHowTo, shapes }) => isHowTo && !shapes.length)).toEqual([]);
  expect(new Set(all('shapes'))).toEqual(new Set([1200 / 760]));

  await manual.evaluate(() => void (location.hash = 'exports/svg'));
  const heading = manual.getByRole('heading', { name: 'SVG', exact: true });
  await expect.poll(async () => (await heading.boundingBox()).y).toBeCloseTo(64, -1);
  await Promise.all([
    manual.waitForEvent('close'),
    manual.locator('#back').evaluate((back) => void setTimeout(() => back.click())),
  ]);
});
