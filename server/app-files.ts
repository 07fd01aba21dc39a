import { existsSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { pathOf, reply } from './http';

/** WebSockets may lead anywhere, since the settings page can name any SIP server. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self' ws: wss:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Serves the built app. */
export function appFiles(appDir: string): RequestListener {
  const files = sirv(appDir, {
    // Looks at the disk on every request: a listing made at the start would break on a rebuild.
    dev: true,
    etag: true,
    setHeaders(response, path) {
      response.setHeader('Content-Security-Policy', CONTENT_SECURITY_POLICY);
      // A guest's link is a secret.
      response.setHeader('Referrer-Policy', 'no-referrer');
      const hashed = path.startsWith('/assets/');
      response.setHeader('Cache-Control', hashed ? 'public, max-age=31536000, immutable' : 'no-cache');
    },
  });

  return (request, response) => {
    const path = pathOf(request);
    const query = request.url?.slice(path.length) ?? '';
    // The app's links are relative, and would resolve below /kiosk/.
    if (path === '/kiosk/') return void response.writeHead(308, { Location: `../kiosk${query}` }).end();
    if (path === '/kiosk') request.url = '/';
    // Nothing in the app is read in parts, so ranges need not be trusted.
    delete request.headers.range;
    files(request, response, () => {
      if (existsSync(join(appDir, 'index.html'))) reply(response, 404, 'Not found.');
      else reply(response, 503, 'The app is not built. Run: npm run build');
    });
  };
}
