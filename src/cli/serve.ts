import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, relative, sep } from 'node:path';

export const APP_FOLDER = join(import.meta.dirname, '../app');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.webp': 'image/webp',
};

/** Every file of a folder, by the path that asks for it. Requests only look here, so none can reach the disk. */
async function readSite(folder: string): Promise<Map<string, { type: string; body: Buffer }>> {
  const site = new Map<string, { type: string; body: Buffer }>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    site.set(`/${relative(folder, file).replaceAll(sep, '/')}`, { type, body: await readFile(file) });
  }
  return site;
}

/** Serves the app on loopback. Port 0 picks a free one. */
export async function serveApp(port: number): Promise<{ address: string; close(): void }> {
  const site = await readSite(APP_FOLDER);
  const server = createServer(({ method, url = '/' }, response) => {
    const [path] = url.split('?', 1);
    const file = site.get(path === '/' ? '/index.html' : path);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (!file) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
    else
      response
        .writeHead(200, { 'content-type': file.type, 'x-content-type-options': 'nosniff' })
        .end(file.body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close(),
  };
}
