import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import * as z from 'zod';
import { REPLACED_CODE, type HostEvent } from '@shared/api/api';
import { MAX_PROJECT_BYTES } from '@shared/project/project';
import { Host, type HostOptions } from '../host/host';
import { assetPage, indexPage } from '../host/pages';

const LOOPBACK = '127.0.0.1';
/** A page that has stopped reading is cut off before its events fill the memory. */
const MAX_UNSENT_BYTES = 32 * 1024 * 1024;

const callSchema = z.object({ id: z.int(), name: z.unknown(), args: z.unknown() });

export interface Server {
  url: string;
  close(): Promise<void>;
}

function parseCall(data: unknown): z.output<typeof callSchema> | undefined {
  try {
    return callSchema.parse(JSON.parse(String(data)));
  } catch {
    return undefined;
  }
}

/** Serves the screens to a browser on this machine, and to nobody who lacks the token. */
export async function startServer(folder: string, options: Omit<HostOptions, 'send'>): Promise<Server> {
  const token = randomBytes(24).toString('hex');
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  let screen: WebSocket | undefined;

  const send = (event: HostEvent): void => {
    if (screen && screen.bufferedAmount > MAX_UNSENT_BYTES) screen.terminate();
    else screen?.send(JSON.stringify({ event }));
  };
  const host = new Host({ ...options, send });

  const isToken = (text: string): boolean =>
    Buffer.byteLength(text) === token.length && timingSafeEqual(Buffer.from(text), Buffer.from(token));

  /** Host stops DNS rebinding, Origin stops other sites, and the token stops other users of this machine. */
  const admit = ({
    headers,
    url = '',
  }: IncomingMessage): { pathname: string; authority: string } | undefined => {
    const authority = headers.host ?? '';
    if (authority !== `${LOOPBACK}:${port}` && authority !== `localhost:${port}`) return undefined;
    if (headers.origin !== undefined && headers.origin !== `http://${authority}`) return undefined;
    const [pathname = '', query] = url.split('?');
    return isToken(new URLSearchParams(query).get('token') ?? pathname.split('/')[1] ?? '')
      ? { pathname, authority }
      : undefined;
  };

  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const admitted = admit(request);
    if (!admitted) {
      response
        .writeHead(403, { 'Content-Type': 'text/plain' })
        .end('Open the whole address that "sercom ui" printed.\n');
      return;
    }
    const pageOptions = { folder, assetPrefix: `/${token}/`, socketUrl: `ws://${admitted.authority}` };
    const page =
      admitted.pathname === '/'
        ? await indexPage(pageOptions)
        : await assetPage(pageOptions, admitted.pathname);
    if (page && request.method === 'GET') response.writeHead(200, page.headers).end(page.body);
    else response.writeHead(page ? 405 : 404).end();
  };
  server.on('request', (request, response) => {
    respond(request, response).catch(() => response.writeHead(500).end());
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: 2 * MAX_PROJECT_BYTES });
  const adopt = (socket: WebSocket): void => {
    // One screen at a time: two would overwrite each other's edits.
    screen?.close(REPLACED_CODE);
    screen = socket;
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      if (screen === socket) screen = undefined;
    });
    socket.on('message', (data) => {
      const call = parseCall(data);
      if (!call) socket.close(1007);
      else if (screen === socket)
        void host
          .call(call.name, call.args)
          .then((answer) => socket.send(JSON.stringify({ id: call.id, answer })));
    });
  };
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admit(request) && request.headers.origin !== undefined)
      sockets.handleUpgrade(request, socket, head, adopt);
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  return {
    url: `http://${LOOPBACK}:${port}/?token=${token}`,
    async close() {
      await host.close();
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
