import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TypeScript from 'typescript';
import { build, type Plugin, type Rolldown, type UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };

const ENTRIES = { index: 'src/index.ts', viewer: 'src/viewer/index.ts' };

/** Writes the library's type declarations, with the ".js" on each import that Node's resolution needs. */
const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    const ts = createRequire(import.meta.url)('typescript') as typeof TypeScript;
    const { compilerOptions } = ts.readConfigFile('tsconfig.json', ts.sys.readFile).config;
    const overrides = {
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      types: [],
    };
    const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...overrides }, '.');
    ts.createProgram(Object.values(ENTRIES), options).emit(undefined, (file, text) => {
      const source = text.replace(/(from |import\()(['"]\.[^'"]+)/g, '$1$2.js');
      this.emitFile({ type: 'asset', fileName: file.replace(/^(.*\/)?src\//, 'types/'), source });
    });
  },
};

/** The parts of WebGLRenderer that the app never calls, and what stands in for each. */
const UNUSED = {
  WebXRManager:
    '{ enabled: false, dispose() {}, addEventListener() {}, removeEventListener() {}, getEnvironmentBlendMode() {} }',
  WebGLEnvironments: '{ get: () => null, dispose() {} }',
  WebGLShadowMap: '{ render() {} }',
  WebGLUniformsGroups: '{ dispose() {} }',
  WebGLMorphtargets: 'null',
  WebGLOutput: 'null',
  WebGLMaterials: '{ refreshMaterialUniforms() {} }',
};

/** Empties the classes and tables that the app never uses, but which a statement or a method would keep in the bundle. */
const withoutUnused = (core: string): string =>
  core
    .replace(/^(?:\w*KeyframeTrack|PropertyBinding)\.[\w.]+ = (?:.*;|[[{]\n[^]*?\n[\]}] ?\]?;)$/gm, '')
    .replace(/^const _colorKeywords = [^]*?;/m, 'const _colorKeywords = {};')
    .replace(/^\t(raycast|_computeIntersections|toJSON)\(.*\{\n[^]*?\n\t\}$/gm, '');

/** WebGLRenderer would bring along those parts and three.js's own shaders: a fifth of the first load. */
const leanThree: Plugin = {
  name: 'lean-three',
  apply: 'build',
  transform: (code, id) =>
    id.endsWith('/three.module.js')
      ? code
          .replace(/^((?:var|const) [a-z_$\d]+ = )".*\\n.*";$/gm, '$1"";')
          .replace(/new (\w+)\( .* \)/g, (call, name: string) => UNUSED[name as keyof object] ?? call)
      : id.endsWith('/three.core.js')
        ? withoutUnused(code)
        : null,
};

/** Shaders are bundled as text, so the minifier would leave their comments in. */
const leanShaders: Plugin = {
  name: 'lean-shaders',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    const [, file] = /^(.*\/shaders\/[\w.]+)\?raw$/.exec(id) ?? [];
    const source = file && readFileSync(file, 'utf8').replace(/^ +| *\/\/.*/gm, '');
    return source && `export default ${JSON.stringify(source.replace(/\n+/g, '\n'))}`;
  },
};

/** The viewer and its styles as one script, for a saved web page. A page that is opened from a disk can load no module. */
async function figureScript(): Promise<string> {
  const { output } = (await build({
    configFile: false,
    root: import.meta.dirname,
    logLevel: 'error',
    plugins: [leanThree, leanShaders],
    build: {
      write: false,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: {
        input: resolve(import.meta.dirname, 'src/app/embed/saved.ts'),
        output: { format: 'iife' },
      },
    },
  })) as Rolldown.RolldownOutput;
  const styles = output
    .map((file) => (file.type === 'asset' && file.fileName.endsWith('.css') ? file.source : ''))
    .join('');
  return `document.head.appendChild(document.createElement('style')).textContent=${JSON.stringify(styles)};${output[0].code}`;
}

const figure: Plugin = {
  name: 'figure',
  async generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'figure.js', source: await figureScript() });
  },
  configureServer({ middlewares }) {
    middlewares.use(
      '/figure.js',
      (_, response, next) => void figureScript().then((code) => response.end(code), next),
    );
  },
};

/** vitest reads an import through a getter at each use, which slows inner loops. With no import circles, once will do. */
const importsOnce: Plugin = {
  name: 'imports-once',
  apply: (_, { command }) => command === 'serve' && !!process.env.VITEST,
  enforce: 'post',
  transform: (code, id) =>
    id.includes('/src/')
      ? {
          code: code.replace(
            /^import \{([^}]*)\} from (['"]\..*['"]);/gm,
            (_, names: string, from: string, at: number) =>
              `import * as from${at} from ${from}; const {${names.replaceAll(' as ', ': ')}} = from${at};`,
          ),
          map: null,
        }
      : null,
};

const BUILDS: Record<string, UserConfig> = {
  lib: {
    plugins: [declarations],
    logLevel: 'warn',
    build: {
      outDir: 'dist/lib',
      lib: { entry: ENTRIES, formats: ['es'] },
      rolldownOptions: { external: Object.keys(manifest.dependencies), checks: { pluginTimings: false } },
      minify: false,
    },
  },
  cli: { build: { outDir: 'dist/cli', ssr: 'src/cli/main.ts' } },
};

const APP: UserConfig = {
  base: './',
  plugins: [leanThree, leanShaders, figure, importsOnce],
  // three.js is most of the app, and all of it is needed for the first picture.
  build: {
    outDir: 'dist/app',
    chunkSizeWarningLimit: 800,
    rolldownOptions: { input: ['index.html', 'export.html', 'manual.html'] },
  },
  test: {
    globalSetup: 'tests/support/setup.js',
    // These only catch a hang: no test is timed.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
    // A worker keeps its modules, and with them its browser and the shaders that it has compiled.
    isolate: false,
    // Walks make much short-lived garbage.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
  },
};

export default defineConfig(({ mode }) => BUILDS[mode] ?? APP);
