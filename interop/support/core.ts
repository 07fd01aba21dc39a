/** The deployment of docs/interop.md: Kamailio as shipped, rtpengine, two focuses, and the app as static files. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import sirv from 'sirv';
import { ADDRESS, Daemon, listens } from './daemon';

export const DOMAIN = 'triptych.test';
export const PORTS = { app: 8000, ws: 8088, wss: 8443, sip: 5060, trunk: 5080, rtpengine: 2223 };
export const APP = `http://localhost:${PORTS.app}/meet/`;
export const WEB_SOCKET = `ws://${ADDRESS}:${PORTS.ws}`;
export const passwordOf = (user: string) => `secret of ${user}`.replaceAll(' ', '-');

const USERS = ['boardroom', 'ann', 'alice', 'fox', 'phone', 'guesser', 'focus-1', 'focus-2'];
export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const TRIPTYCH = inProject('bin/triptych.js');

export class FocusProcess {
  daemon!: Daemon;
  readonly url: string;
  readonly portRange: [number, number];

  constructor(
    private readonly folder: string,
    private readonly number: number,
  ) {
    this.url = `http://127.0.0.1:${8100 + number}`;
    this.portRange = [20_000 + number * 100, 20_099 + number * 100];
  }

  /** Does nothing to one that is running. */
  async start(): Promise<void> {
    if (Daemon.running.has(this.daemon)) return;
    const account = `focus-${this.number}`;
    const config = {
      host: '0.0.0.0',
      port: Number(new URL(this.url).port),
      domain: DOMAIN,
      allowedOrigins: [new URL(APP).origin],
      media: { announcedAddress: ADDRESS, portRange: this.portRange },
      focus: {
        // One of each kind.
        webSocket: this.number === 1 ? WEB_SOCKET : `wss://${ADDRESS}:${PORTS.wss}`,
        account,
        password: passwordOf(account),
        floorUrl: `${this.url.replace('http', 'ws')}/bfcp`,
      },
    };
    writeFileSync(join(this.folder, `${account}.json`), JSON.stringify(config));
    const command = [process.execPath, TRIPTYCH, 'focus', '--config', `${account}.json`];
    this.daemon = new Daemon(account, command, {
      cwd: this.folder,
      env: { NODE_EXTRA_CA_CERTS: 'cert.pem' },
    });
    await this.daemon.prints(/"registered"/);
    expect((await fetch(`${this.url}/healthz`)).status).toBe(200);
  }

  async participants(): Promise<number> {
    if (!Daemon.running.has(this.daemon)) return 0;
    const metrics = await (await fetch(`${this.url}/metrics`)).text();
    return Number(/^triptych_conference_participants (\d+)/m.exec(metrics)?.[1]);
  }
}

function configureKamailio(folder: string): void {
  cpSync(inProject('deploy/kamailio'), folder, { recursive: true });
  for (const user of USERS)
    execFileSync('./add-account', ['db', user, DOMAIN], { cwd: folder, input: passwordOf(user) });
  const certify = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=${DOMAIN}`;
  execFileSync('openssl', [...certify.split(' '), '-addext', `subjectAltName=IP:${ADDRESS}`], {
    cwd: folder,
    stdio: 'pipe',
  });
  const settings = {
    DOMAIN,
    ORIGINS: `^${new URL(APP).origin}$`,
    ACCOUNTS_URL: `text://${folder}/db`,
    FOCUS_LIST: `${folder}/dispatcher.list`,
    TLS_CERTIFICATE: `${folder}/cert.pem`,
    TLS_KEY: `${folder}/key.pem`,
    RTPENGINE: `udp:127.0.0.1:${PORTS.rtpengine}`,
    TRUNK_ADDRESS: ADDRESS,
    TRUNK_PORT: PORTS.trunk,
  };
  const lines = [
    ...Object.entries(settings).map(([name, value]) => `#!define ${name} ${JSON.stringify(value)}`),
    `listen=tcp:${ADDRESS}:${PORTS.ws}`,
    `listen=tls:${ADDRESS}:${PORTS.wss}`,
    `listen=udp:${ADDRESS}:${PORTS.sip}`,
  ];
  writeFileSync(join(folder, 'site.cfg'), `${lines.join('\n')}\n`);
}

export async function startCore() {
  const cwd = mkdtempSync(join(tmpdir(), 'triptych-interop-'));
  const focuses = [new FocusProcess(cwd, 1), new FocusProcess(cwd, 2)] as const;
  const config = JSON.stringify({
    version: 1,
    webSocket: WEB_SOCKET,
    domain: DOMAIN,
    conferenceFactory: `sip:conference-factory@${DOMAIN}`,
    floorOrigins: focuses.map(({ url }) => url),
  });
  // A copy, so that a build meanwhile takes no file away.
  cpSync(inProject('dist/app'), join(cwd, 'www/meet'), { recursive: true });
  writeFileSync(join(cwd, 'www/meet/config.json'), config);
  const host = createServer(sirv(join(cwd, 'www')));
  await once(host.listen(PORTS.app, '127.0.0.1'), 'listening');

  const close = async () => {
    host.close().closeAllConnections();
    await Promise.all([...Daemon.running].map((daemon) => daemon.stop()));
    rmSync(cwd, { recursive: true });
  };
  try {
    configureKamailio(cwd);
    const relay = `--config-file=none -f -E -t -1 -i ${ADDRESS} -n 127.0.0.1:${PORTS.rtpengine} -m 30000 -M 30999`;
    const rtpengine = new Daemon('rtpengine', ['rtpengine', ...relay.split(' ')], { cwd });
    await listens(rtpengine, 'udp', PORTS.rtpengine);
    const flags = ['-DD', '-E', '-f', join(cwd, 'kamailio.cfg'), '-Y', cwd, '-w', cwd, '--atexit=no'];
    await listens(new Daemon('kamailio', ['kamailio', ...flags], { cwd }), 'tcp', PORTS.wss);
    await Promise.all(focuses.map((focus) => focus.start()));
  } catch (error) {
    await close();
    throw error;
  }
  return { folder: cwd, focuses, close };
}

export type Core = Awaited<ReturnType<typeof startCore>>;
