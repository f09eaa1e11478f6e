import { app, protocol, session } from 'electron';
import { assetPage, indexPage } from '../host/pages';

const SCHEME = 'sercom';
export const APP_URL = `${SCHEME}://app/`;

/** Must run before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Node loads its fetch classes on first use. Doing so while the window starts spares the first page the wait. */
export function prepareResponses(): void {
  new Response('');
}

/** The screens come from a scheme of their own, so that they have no access to `file:` or to the network. */
export function serveScreens(folder: string): void {
  const options = { folder, assetPrefix: '/' };
  protocol.handle(SCHEME, async ({ url }) => {
    const page = url === APP_URL ? await indexPage(options) : await assetPage(options, new URL(url).pathname);
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, permission, decide) =>
    decide(permission === 'clipboard-sanitized-write'),
  );
  defaultSession.webRequest.onBeforeRequest(
    { urls: ['*://*/*', 'ws://*/*', 'wss://*/*', 'file://*/*'] },
    (_details, decide) => decide({ cancel: true }),
  );
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}
