import type { AddressInfo } from 'node:net';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import type * as Service from './server/service';

/** Puts the SIP server on Vite's own port, so that the app under development needs no other process. */
function sipServer(): Plugin {
  return {
    name: 'triptych-sip-server',
    async configureServer(vite) {
      const http = vite.httpServer;
      if (!http) return;
      const { createService } = (await vite.ssrLoadModule('/server/service.ts')) as typeof Service;
      const { host } = vite.config.server;
      const service = await createService({
        host: typeof host === 'string' ? host : '0.0.0.0',
        port: () => (http.address() as AddressInfo).port,
      });
      vite.middlewares.use(service.handleRequest);
      http.on('upgrade', service.handleUpgrade);
      http.on('close', () => void service.close());
    },
  };
}

export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        publicDir: false,
        build: {
          outDir: 'dist/server',
          target: 'node20',
          rolldownOptions: {
            input: {
              cli: 'server/cli.ts',
              serve: 'server/serve.ts',
              index: 'exports/index.ts',
              clue: 'exports/clue.ts',
              playwright: 'exports/playwright/index.ts',
            },
            // One flat folder, so that every chunk finds the app at ../app.
            output: { chunkFileNames: '[name]-[hash].js' },
          },
        },
      }
    : {
        base: './',
        plugins: [react(), sipServer()],
        server: { host: '127.0.0.1', port: 8080 },
        // JsSIP brings an older copy for a method that is never called.
        resolve: { dedupe: ['sdp-transform'] },
        optimizeDeps: { entries: ['index.html'] },
        build: { outDir: 'dist/app', chunkSizeWarningLimit: 1000 },
      },
);
