import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exportFile } from '../../src/cli/export.ts';
import { pageWith } from '../../src/cli/flags.ts';
import { sceneInFile } from '../../src/export/open.ts';
import { parseLSystem } from '../../src/index.ts';
import { sceneToLink } from '../../src/scene/link.ts';

/** The scene in the SVG that the command makes of a file, and what it said on the way. */
async function exported(name, text, flags = { width: '40', height: '30' }) {
  const folder = mkdtempSync(join(tmpdir(), 'fractaline-export-'));
  const said = [];
  const spy = vi.spyOn(console, 'error').mockImplementation((line) => said.push(line));
  onTestFinished(() => {
    spy.mockRestore();
    rmSync(folder, { recursive: true });
  });
  writeFileSync(join(folder, name), text);
  await exportFile(join(folder, name), join(folder, 'out.svg'), flags);
  return { scene: sceneInFile(readFileSync(join(folder, 'out.svg'))), said };
}

test('the command reads a published L-system, stands a plant upright, and prints its notes', async () => {
  const text = 'A \x1b[2J fine weed\nn=2\nX\nX → F[+X]-X';
  const { scene, said } = await exported('weed.txt', text);
  expect([scene.curve, scene.view.rotation]).toEqual([parseLSystem(text).curve, 90]);
  expect(said).toEqual([
    'fractaline: No angle is given, so 90° was taken.',
    'fractaline: Line 1 was skipped: “A  [2J fine weed”.',
  ]);
});

test('the command reads a link, and the first whole entry of a Fractint file', async () => {
  const curve = { type: 'dragon', depth: 2 };
  const link = `https://example.org/${sceneToLink({ version: 1, curve })}\n`;
  expect((await exported('link.txt', link)).scene.curve).toMatchObject(curve);
  const { scene, said } = await exported('two.l', 'Bad {\nAngle 4\n}\nHook {\nAngle 6\nAxiom F+F\n}');
  expect([scene.curve.axiom, said]).toEqual(['F+F', ['fractaline: Of its 2 entries, only Hook was read.']]);
});

test.each([
  ['bad.l', 'Bad {\nAngle 4\n}', /bad\.l: Bad: The entry has no Axiom/],
  ['mine.json', '{ "format": "fractaline-collection", "version": 1, "entries": [] }', /holds many scenes/],
  ['photo.jpg', Buffer.from('\xff\xd8\xff\xe0\0\x10JFIF: a photograph', 'latin1'), /only a PNG or an SVG/],
  ['cut.json', '"version": 1 }', /not valid JSON/],
])('the command refuses %s for its real reason', async (name, text, message) => {
  await expect(exported(name, text)).rejects.toThrow(message);
});

test('the scene in the command’s SVG is paused at the frame that was drawn', async () => {
  const scene = { version: 1, curve: { type: 'dragon', depth: 2 }, animation: { type: 'trace', time: 6 } };
  const { animation } = (await exported('trace.json', JSON.stringify(scene))).scene;
  expect(animation).toEqual({ type: 'trace', time: 6, playing: false });
});

test('--portrait turns a named page, and is refused where it would do nothing', () => {
  expect(pageWith({ portrait: true }, { size: 'A4' })).toEqual({ size: 'A4', portrait: true });
  expect(() => pageWith({ portrait: true }, { size: [300, 200] })).toThrow(/its own sides/);
});

test.each([
  [{ width: '1754' }, { size: 'A4' }, [1754, 1240]],
  [{ width: '500' }, { size: 'Square' }, [500, 500]],
  [{ width: '400' }, { size: 'Upright', portrait: true }, [400, 500]],
  [{ height: '99mm' }, { size: 'A4', portrait: true }, ['70mm', '99mm']],
  [{ height: '50' }, { size: [300, 200] }, [75, 50]],
  [{ width: '800' }, undefined, [800, 720]],
])('%j on the page %j gives %j', (flags, page, size) => {
  expect(pageWith(flags, page).size).toEqual(size);
});

test('a margin that leaves no room is refused at the default size too', async () => {
  const text = JSON.stringify({ version: 1, curve: { type: 'dragon', depth: 2 } });
  await expect(exported('a.json', text, { margin: '100mm' })).rejects.toThrow(/margin leaves no room/);
});

test.skipIf(process.platform === 'win32')(
  'a symbolic link is written through, and a read-only file is refused',
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'fractaline-export-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [scene, link, file] = ['scene.json', 'link.csv', 'file.csv'].map((name) => join(folder, name));
    symlinkSync('file.csv', link);
    for (const depth of [0, 1]) {
      writeFileSync(scene, JSON.stringify({ version: 1, curve: { type: 'dragon', depth } }));
      await exportFile(scene, link, {});
      expect([readlinkSync(link), readFileSync(file, 'utf8').trim().split('\n').length]).toEqual([
        'file.csv',
        3 + depth,
      ]);
    }
    writeFileSync(file, 'precious');
    chmodSync(file, 0o444);
    await expect(exportFile(scene, file, {})).rejects.toThrow('file.csv: the file is read-only');
    expect([readFileSync(file, 'utf8'), readdirSync(folder).length]).toEqual(['precious', 3]);
  },
);
