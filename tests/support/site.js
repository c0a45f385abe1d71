import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';

/** Builds the page in `root` as for release, and serves it on loopback from the subfolder `base`. */
export async function serveBuilt(root, { base = '/', ...config } = {}) {
  const outDir = await mkdtemp(join(tmpdir(), 'fractaline-site-'));
  const shared = { root, logLevel: 'error', ...config };
  await build({ ...shared, build: { ...config.build, outDir, emptyOutDir: true } });
  const server = await preview({
    ...shared,
    base,
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return {
    url: server.resolvedUrls.local[0],
    folder: outDir,
    async close() {
      await server.close();
      await rm(outDir, { recursive: true });
    },
  };
}
