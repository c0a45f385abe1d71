import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';

const open = useApp();

test('on Android a file is downloaded, and Share stays on offer', async () => {
  const before = () =>
    Object.assign(navigator, {
      canShare: () => true,
      share: async ({ files }) => void (window.shared = files[0].name),
    });
  const phone = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };
  const app = await open({ ...phone, userAgent: 'Android', before, scene: { title: 'Snow' } });
  const shared = () => app.page.evaluate(() => window.shared);
  for (let time = 0; time < 2; time++)
    expect((await app.download(() => app.page.keyboard.press('s'))).name).toBe('Snow.png');
  await app.page.getByText('Saved Snow.png').waitFor();
  expect(await shared()).toBe(undefined);
  await app.press('Share the file');
  await expect.poll(shared).toBe('Snow.png');
});

test('Open greys out no file, since iOS does not know .l', async () => {
  const app = await open();
  const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.press('Open')]);
  expect(await chooser.element().getAttribute('accept')).toBe(null);
  await chooser.setFiles({
    name: 'hook.l',
    mimeType: '',
    buffer: Buffer.from('Hook {\nAngle 6\nAxiom F+F\n}'),
  });
  await expect.poll(async () => (await app.scene()).curve.axiom).toBe('F+F');
});

test('Open takes a backup of kept scenes', async () => {
  const app = await open({ fresh: true });
  const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.press('Open')]);
  await chooser.setFiles('tests/fixtures/collection-v1.json');
  await app.page.getByText('Added 2 of 2').waitFor();
});
