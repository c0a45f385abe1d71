import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer, get } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { findChromium, launchChromium } from '../support/chromium.js';
import { CUT } from '../support/curves.js';
import { examplesIn } from '../support/docs.js';
import { ENCODINGS } from '../support/encodings.js';
import {
  agreement,
  decodePng,
  drawSvg,
  inkOf,
  lightOf,
  meanOf,
  REFERENCE_PICTURES,
} from '../support/pictures.js';
import { serveBuilt } from '../support/site.js';

let folder;
const env = { ...process.env, NODE_ENV: undefined, CHROME_PATH: findChromium() };
// On Windows npm and everything in .bin is a shell script, so each program is given to Node itself.
const node = (args, cwd = folder) => promisify(execFile)(process.execPath, args, { cwd, env });
const npm = (args, cwd) => node([findNpm(), ...args], cwd);
const bin = () => join(folder, 'node_modules/fractaline', manifest.bin.fractaline);
const fractaline = (...args) => node([bin(), ...args]);
const write = (name, content) => writeFile(join(folder, name), content);
const read = (name) => readFile(join(folder, name), 'utf8');

function findNpm() {
  const home = dirname(process.execPath);
  const besideNode = ['.', '../lib'].map((folder) => join(home, folder, 'node_modules/npm/bin/npm-cli.js'));
  return [process.env.npm_execpath, ...besideNode].find(
    (file) => file?.endsWith('npm-cli.js') && existsSync(file),
  );
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'fractaline-package-'));
  await npm(['pack', '--pack-destination', folder], '.');
  await write('package.json', '{ "type": "module" }');
  await npm(['install', '--prefer-offline', '--no-audit', `./fractaline-${manifest.version}.tgz`]);
});
afterAll(() => rm(folder, { recursive: true, maxRetries: 5 }));

test('the command has --help and --version', async () => {
  expect((await npm(['exec', '--no', '--', 'fractaline', '--version'])).stdout).toBe(`${manifest.version}\n`);
  expect((await fractaline('--help')).stdout).toMatch(/--port[^]*export/);
});

test('the command serves the app on loopback, and nothing else', async () => {
  const server = spawn(process.execPath, [bin(), '--port', '0', '--no-open']);
  onTestFinished(() => server.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(server.stdout, 'data'));
  const page = await (await fetch(`http://127.0.0.1:${port}/`)).text();
  const script = await fetch(`http://127.0.0.1:${port}/${/src="\.\/(.*\.js)"/.exec(page)[1]}`);
  expect([script.headers.get('content-type'), (await script.text()).length > 1e5]).toEqual([
    'text/javascript; charset=utf-8',
    true,
  ]);

  const statusOf = (path) =>
    new Promise((done) =>
      get({ host: '127.0.0.1', port, path }, (response) => done(response.resume().statusCode)),
    );
  for (const path of ['/../cli/main.js', '/%2e%2e/cli/main.js', '/../../package.json', '/assets', '/%'])
    expect(await statusOf(path), path).toBe(404);
  await expect(fractaline('--port', port, '--no-open')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is in use/),
  });
});

test('the command warns that kept scenes stay with the usual port, when that is taken', async () => {
  const holder = createServer();
  // If something else has the port, that does as well.
  await new Promise((resolve) => holder.on('error', resolve).listen(4669, '127.0.0.1', resolve));
  const server = spawn(process.execPath, [bin(), '--no-open']);
  onTestFinished(() => (server.kill(), holder.close()));
  let said = '';
  server.stderr.on('data', (text) => (said += text));
  await expect.poll(() => said).toMatch(/port 4669 is in use.*kept at 4669 will not show/);
});

test('the command exports an SVG that agrees with the reference, and the same CSV from any encoding', async () => {
  const { scene, mask } = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295');
  await write('deep.json', JSON.stringify(scene));
  await fractaline('export', 'deep.json', '-o', 'deep.svg', '--width', '480', '--height', '360');
  expect(agreement(drawSvg(await read('deep.svg'), 480), mask())).toBeGreaterThanOrEqual(0.99);
  for (const { encode } of ENCODINGS.filter(({ name }) => /mark|BE|CRLF/.test(name))) {
    await write('dragon.json', encode('{\n"version": 1, "curve": { "type": "dragon", "depth": 1 }\n}'));
    await fractaline('export', 'dragon.json', '-o', 'dragon.csv');
    expect(await read('dragon.csv')).toBe('x,y\n0,0\n0.5,-0.5\n1,0\n');
  }
});

test('the command’s large file in light is as bright as its 720p one', async () => {
  const style = { shading: 'light', background: '#000000', colors: ['#ffffff'] };
  await write('lit.json', JSON.stringify({ version: 1, curve: { type: 'koch' }, style }));
  const brightness = async (...flags) => {
    await fractaline('export', 'lit.json', '-o', 'lit.png', ...flags);
    return meanOf(lightOf(decodePng(await readFile(join(folder, 'lit.png')))));
  };
  expect((await brightness('--width', '2560', '--height', '1440')) / (await brightness())).toBeCloseTo(1, 1);
});

test('the command draws a PNG and a video in a browser, and its flags win over the page', async () => {
  const { scene, mask } = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295');
  await write('paged.json', JSON.stringify({ ...scene, page: { size: 'A5', portrait: true, dpi: 20 } }));
  const bytesOf = async (name, flags = '') => {
    await fractaline('export', 'paged.json', '-o', name, ...flags.split(' ').filter(Boolean));
    return readFile(join(folder, name));
  };
  expect(
    agreement(decodePng(await bytesOf('deep.png', '--width 480 --height 360')), mask()),
  ).toBeGreaterThanOrEqual(0.99);
  const clear = decodePng(await bytesOf('page.png', '--transparent'));
  expect([clear.width, clear.height, clear.data.some((value, i) => i % 4 === 3 && !value)]).toEqual([
    117,
    165,
    true,
  ]);
  expect(String(await bytesOf('plot.svg', '--paper a4 --dpi 254 --line-width 0.3mm --plotter'))).toMatch(
    /width="297mm" height="210mm"[^]*label="1 #000000" fill="none" stroke-width="3"/,
  );

  const whole = inkOf(
    drawSvg(String(await bytesOf('whole.svg', '--width 100mm --height 20cm --dpi 127 --margin 1cm')), 500),
  );
  expect([whole.left, whole.right].map((side) => Math.round(side / 5))).toEqual([10, 90]);

  const input = new Input({
    formats: ALL_FORMATS,
    source: new BufferSource(await bytesOf('zoom.webm', '--width 160 --height 120 --seconds 1.5 --fps 4')),
  });
  const track = await input.getPrimaryVideoTrack();
  expect([
    (await input.getFormat()).name,
    track.codedWidth,
    (await track.computePacketStats()).packetCount,
  ]).toEqual(['WebM', 160, 6]);
});

test.each(['png', 'mp4 --seconds 1 --fps 2'])(
  'the command says once that detail was cut from a %s',
  async (flags) => {
    await write('pile.json', JSON.stringify({ version: 1, curve: CUT }));
    const args = `pile.${flags} --width 200 --height 200`.split(' ');
    const { stderr } = await fractaline('export', 'pile.json', '-o', ...args);
    expect(stderr).toMatch(/^fractaline: detail was cut.*\n$/);
    expect((await read(args[0])).length).toBeGreaterThan(100);
  },
);

test('the command writes a web page that holds its scene, and a figure’s grid follows the flags', async () => {
  const scene = { version: 1, curve: { type: 'koch', depth: 2 }, guides: { levels: true } };
  await write('figure.json', JSON.stringify(scene));
  await fractaline('export', 'figure.json', '-o', 'figure.html');
  expect((await read('figure.html')).length).toSatisfy((bytes) => bytes > 5e5 && bytes < 1e6);
  await fractaline('export', 'figure.html', '-o', 'figure.svg', '--width', '200', '--height', '900');
  const columns = [...String(await read('figure.svg')).matchAll(/<text x="([\d.]+)"[^>]*>Level/g)].map(
    ([, x]) => +x,
  );
  expect(columns).toEqual([100, 100, 100]);
});

// Windows has no signals to send.
test.skipIf(process.platform === 'win32')(
  'a video goes to disk as it is drawn, under another name that Ctrl+C removes',
  async () => {
    await write('film.json', '{ "version": 1, "curve": { "type": "koch", "depth": 2 } }');
    const before = await readdir(folder);
    const args = 'export film.json -o film.mp4 --width 64 --height 48 --seconds 600 --fps 60'.split(' ');
    const command = spawn(process.execPath, [bin(), ...args], { cwd: folder, env });
    onTestFinished(() => command.kill());
    const added = async () => (await readdir(folder)).filter((name) => !before.includes(name));
    await expect.poll(added).toEqual([expect.stringMatching(/\.partial$/)]);
    command.kill('SIGINT');
    await once(command, 'exit');
    expect(await added()).toEqual([]);
  },
);

/** Exports a PNG with a shell script for a browser. */
async function exportThrough(script, output) {
  await write('koch.json', '{ "version": 1, "curve": { "type": "koch", "depth": 2 } }');
  await writeFile(join(folder, 'browser.sh'), `#!/bin/sh\n${script}`, { mode: 0o755 });
  const args = [bin(), 'export', 'koch.json', '-o', output, '--width', '64', '--height', '48'];
  const options = { cwd: folder, env: { ...env, CHROME_PATH: join(folder, 'browser.sh') } };
  return promisify(execFile)(process.execPath, args, options).catch((error) => error);
}

test.skipIf(process.platform === 'win32')(
  'the command tries the GPU and then software, and says why a browser did not start',
  async () => {
    const withoutGpu = `case "$*" in *--enable-gpu*) touch tried; set -- "$@" --disable-3d-apis;; esac`;
    await exportThrough(`${withoutGpu}\nexec "${env.CHROME_PATH}" "$@"`, 'soft.png');
    expect(await readdir(folder)).toEqual(expect.arrayContaining(['tried', 'soft.png']));
    expect(await exportThrough('echo "libcheese.so: cannot open" >&2; exit 127', 'none.png')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^fractaline: .*did not start: libcheese.so: cannot open; install.*\n$/),
    });
  },
);

test('a shader that does not compile ends the command with its cause, and no file', async () => {
  const page = join(dirname(bin()), '../app/export.html');
  const html = await readFile(page, 'utf8');
  onTestFinished(() => writeFile(page, html));
  const breaker = `const { prototype } = WebGL2RenderingContext, { shaderSource } = prototype;
    prototype.shaderSource = function (shader, source) { shaderSource.call(this, shader, source + '\\n#error no cheese') }`;
  await writeFile(page, `${html}<script>${breaker}</script>`);
  await write('blank.json', '{ "version": 1, "curve": { "type": "koch", "depth": 2 } }');
  const before = await readdir(folder);
  await expect(fractaline('export', 'blank.json', '-o', 'blank.png')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^fractaline: .*could not compile a shader: .*no cheese.*\n$/),
  });
  expect(await readdir(folder)).toEqual(before);
});

test('with no browser the command says what to install, and Ctrl+C leaves no file and no browser', async () => {
  await write('long.json', '{ "version": 1, "curve": { "type": "dragon" } }');
  const args = [bin(), 'export', 'long.json', '-o', 'long.png', '--width', '30000', '--height', '20000'];
  const lacking = await promisify(execFile)(process.execPath, args, {
    cwd: folder,
    env: { ...env, CHROME_PATH: join(folder, 'none') },
  }).catch((error) => error);
  expect([lacking.code, lacking.stderr]).toEqual([
    1,
    expect.stringMatching(/^fractaline: .*install Chrome.*\n$/),
  ]);
  // Windows has no signals to send, and no ps.
  if (process.platform === 'win32') return;

  const temporary = await mkdtemp(join(folder, 'tmp-'));
  const before = await readdir(folder);
  const command = spawn(process.execPath, args, { cwd: folder, env: { ...env, TMPDIR: temporary } });
  onTestFinished(() => command.kill());
  const browsers = async () =>
    (await promisify(execFile)('ps', ['-Aww', '-o', 'args'])).stdout
      .split('\n')
      .filter((line) => line.includes(temporary));
  await expect.poll(async () => (await browsers()).length).toBeGreaterThan(0);
  command.kill('SIGINT');
  expect((await once(command, 'exit'))[0]).toBe(130);
  await expect.poll(browsers).toEqual([]);
  expect(await readdir(folder)).toEqual(before);
});

test('a failure is one line and a non-zero code, and leaves files as they were', async () => {
  await write('huge.json', '{ "version": 1, "curve": { "type": "dragon", "depth": 99 } }');
  await write('typo.json', '{ "version": 1,\n "curve": { "type": "dragon", "dept": 9 } }');
  await write('kept.csv', 'precious');
  await mkdir(join(folder, 'taken.svg'));
  const before = await readdir(folder);
  for (const [args, message] of [
    ['export huge.json -o kept.csv', /huge\.json: This CSV would hold .* Lower the depth/],
    ['export typo.json -o out.svg', /typo\.json: curve has no field "dept"/],
    ['export none.json -o out.svg', /none\.json: no such file or directory\n/],
    ['export huge.json -o taken.svg --width 9 --height 9', /taken\.svg: /],
    ['export huge.json -o out.jpg', /\.png, \.svg/],
    ['export huge.json -o out.png --paper B9', /--paper must be one of A5/],
    ['export huge.json -o out.png --plotter', /--plotter goes only with \.svg/],
    ['export huge.json -o out.png --line-width thin', /--line-width must be/],
    ['export huge.json -o none/out.png', /none\/out\.png: no such/],
    ['export huge.json -o out.mp4 --paper A0', /huge\.json: A video may be up to 4K/],
    ['export huge.json -o out.gif --seconds 15', /400 million pixels.*450 frames of 1,280 × 720.*\.mp4/],
    ['export huge.json', /-o OUT/],
    ['--port 70000', /--port must be .*65,535/],
    ['--prot 1', /--prot/],
  ]) {
    const { code, stderr } = await fractaline(...args.split(' ')).catch((error) => error);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^fractaline: .*\n$/)]);
    expect(stderr).toMatch(message);
  }
  expect([await readdir(folder), await read('kept.csv')]).toEqual([before, 'precious']);
});

test('the library has types that Node’s resolution finds, and only its five exports', async () => {
  await write(
    'use.ts',
    `import { parseScene, segments } from 'fractaline';
    import { createViewer } from 'fractaline/viewer';
    export const all: Float32Array = segments(parseScene('').curve);
    export const drawn: number = createViewer(document.body).stats().segments;
    // @ts-expect-error
    segments({ type: 'koch', steps: 1 });`,
  );
  await node([
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--skipLibCheck',
    'use.ts',
  ]);
  const { stdout } = await node([
    '-e',
    'import("fractaline").then((all) => console.log(Object.keys(all).join()))',
  ]);
  expect(stdout).toBe('parseFractint,parseLSystem,parseScene,segments,vertexAt\n');
});

test('the manual’s library example prints what its comments say, and its commands run', async () => {
  const [example] = examplesIn('docs/library.md', 'js');
  await write('example.js', example);
  const promised = [...example.matchAll(/\/\/ (.*)$/gm)].map(([, output]) => output);
  expect((await node(['example.js'])).stdout.trim().split('\n')).toEqual(promised);

  await write('scene.json', examplesIn('docs/scene-format.md', 'json')[0]);
  const commands = examplesIn('docs/library.md', 'sh')
    .join('\n')
    .match(/^npx fractaline export .*/gm);
  expect(commands.length).toBeGreaterThan(1);
  for (const command of commands) {
    await fractaline(...command.split(' ').slice(2));
    expect((await read(/-o (\S+)/.exec(command)[1])).length).toBeGreaterThan(1000);
  }
});

test('the manual’s viewer example works in a fresh Vite project, shaders included', async () => {
  await write(
    'main.js',
    `${examplesIn('docs/library.md', 'js')[1]}\nwindow.result = [...new Uint8Array(await png.arrayBuffer())];`,
  );
  await write(
    'index.html',
    '<div id="picture" style="height: 200px"></div><script type="module" src="./main.js"></script>',
  );
  const [site, browser] = [await serveBuilt(folder, { configFile: false }), await launchChromium()];
  onTestFinished(() => Promise.all([browser.close(), site.close()]));
  const page = await browser.newPage({ viewport: { width: 300, height: 240 } });
  await page.goto(site.url);
  const png = decodePng(
    await (await page.waitForFunction(() => window.result, null, { timeout: 120_000 })).jsonValue(),
  );
  expect(inkOf(png).area / (png.width * png.height)).toSatisfy((ink) => ink > 0.01 && ink < 0.5);
});
