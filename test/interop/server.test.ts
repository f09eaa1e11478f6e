import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import WebSocket from 'ws';
import { newProject } from '@shared/project/project';
import { cleanUp, onCleanUp, scratchFolder } from '../support/folders';
import { start, startSercom } from '../support/peers';

afterEach(cleanUp);

async function serve() {
  const ui = await startSercom('ui', '--no-open').saying(/token=\w+\n/);
  const url = new URL(ui.stdout.trim());
  const status = (path, headers = {}) =>
    new Promise((resolve) =>
      get({ host: url.hostname, port: url.port, path, headers }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
  const connect = async (search = url.search, origin = url.origin) => {
    const socket = new WebSocket(`ws://${url.host}/api${search}`, { origin });
    await once(socket, 'open');
    onCleanUp(() => socket.terminate());
    return (name, args) =>
      new Promise((resolve) => {
        socket.on('message', (data) => JSON.parse(data).answer && resolve(JSON.parse(data).answer));
        socket.send(JSON.stringify({ id: 1, name, args }));
      });
  };
  return { url, status, connect, token: url.searchParams.get('token') };
}

it('listens on loopback, and needs the token, its own Host and its own Origin', async () => {
  const { url, status, connect, token } = await serve();
  const listening = readFileSync('/proc/net/tcp', 'utf8').match(
    new RegExp(`\\w{8}(?=:${Number(url.port).toString(16).toUpperCase()} 0{8}:0000 0A)`, 'g'),
  );
  expect(listening).toEqual(['0100007F']);
  expect(await status(`/${url.search}`)).toBe(200);
  expect(await status('/')).toBe(403);
  expect(await status(`/?token=${'0'.repeat(token.length)}`)).toBe(403);
  expect(await status(`/${url.search}`, { host: `plant.example:${url.port}` })).toBe(403);
  expect(await status(`/${url.search}`, { origin: 'http://plant.example' })).toBe(403);
  expect(await status(`/${token}/assets/../../main/sercom.js`)).toBe(404);
  expect(await status(`/${token}/assets/..%2f..%2fmain%2fsercom.js`)).toBe(404);
  await expect(connect('')).rejects.toThrow(/403/);
  await expect(connect(url.search, 'http://plant.example')).rejects.toThrow(/403/);
});

it('lets a screen reach no file that the user did not choose', async () => {
  const path = join(scratchFolder(), 'private.sercom.json');
  const content = '{"format":"sercom-project"}';
  writeFileSync(path, content);
  const call = await (await serve()).connect();
  const project = newProject();
  expect(await call('openRecent', { path })).toMatchObject({ ok: false });
  expect(await call('openProject', { path })).toEqual({ ok: true, value: null });
  expect(await call('saveProject', { project, as: true, path })).toMatchObject({
    value: { kind: 'download' },
  });
  expect(await call('recover', { id: path, restore: true })).toMatchObject({ ok: false });
  expect(await call('connect', { project, target: { line: 'serial', path } })).toMatchObject({
    message: expect.stringMatching(/not a serial port/),
  });
  expect(await call('constructor', {})).toMatchObject({ ok: false });
  expect(readFileSync(path, 'utf8')).toBe(content);
});

it.each([
  [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, /no display/],
  [{ DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: '/no/such/folder' }, /could not be downloaded/],
])('npm start with %j says why, and serves the screens', async (env, reason) => {
  const running = start(process.execPath, ['scripts/start.mjs', '--no-open'], {
    env: { ...process.env, SERCOM_DATA_DIR: scratchFolder(), ...env },
  });
  onCleanUp(() => running.stop());
  await running.saying(/token=\w+\n/);
  expect(running.stderr).toMatch(reason);
  expect(await (await fetch(/http\S+/.exec(running.stdout)[0])).text()).toContain('<title>Sercom</title>');
});
