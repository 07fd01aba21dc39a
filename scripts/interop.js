// Usage: interop.js [Playwright's arguments]
// Runs the interop suite in a network namespace of its own, from which no packet can leave.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildIfStale, installIfStale } from './checkout.js';
import { findChromium } from './chromium.js';

const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);
const program = (name) => PATH.split(delimiter).some((folder) => existsSync(join(folder, name)));
const kamailioModule = (name) =>
  readdirSync('/usr/lib').some((folder) => existsSync(`/usr/lib/${folder}/kamailio/modules/${name}.so`));

/** Firefox gathers no candidates without an address and a default route. Nobody has the gateway's address. */
const NETWORK = `
  ip link set lo up
  ip link add near type veth peer name far
  for link in near far; do ip link set $link addrgenmode none; ip link set $link up; done
  ip address add 10.99.0.1/24 dev near
  ip route add default via 10.99.0.2
  exec "$@"`;

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (process.platform !== 'linux') fail('The interop suite needs Linux, for its network namespace.');
const packages = {
  kamailio: program('kamailio'),
  'kamailio-websocket-modules': kamailioModule('websocket'),
  'kamailio-tls-modules': kamailioModule('tls'),
  coturn: program('turnserver'),
  'sip-tester': program('sipp'),
  'baresip-core': program('baresip'),
  'rtpengine-daemon': program('rtpengine'),
  'firefox-esr': program('firefox-esr'),
  pulseaudio: program('pulseaudio'),
  iproute2: program('ip'),
  openssl: program('openssl'),
};
const missing = Object.keys(packages).filter((name) => !packages[name]);
if (process.argv[2] === '--missing') {
  console.log(missing.join(' '));
  process.exit();
}
if (missing.length > 0)
  fail(`The interop suite needs more packages. Run \`sudo apt-get install ${missing.join(' ')}\`.`);
try {
  findChromium();
} catch (error) {
  fail(error.message);
}

const namespace = ['--net', ...(process.getuid() === 0 ? [] : ['--map-root-user'])];
const options = { cwd: fileURLToPath(new URL('..', import.meta.url)), env: { ...process.env, PATH } };
const isolated = (command, stdio) =>
  spawnSync('unshare', [...namespace, 'sh', '-ec', NETWORK, 'sh', ...command], { ...options, stdio });
const trial = isolated(['true'], 'pipe');
if (trial.status !== 0)
  fail(`The interop suite cannot make its network namespace: ${trial.error?.message ?? trial.stderr}`);

installIfStale();
buildIfStale();
const playwright = ['node_modules/@playwright/test/cli.js', 'test', '--config', 'interop'];
process.exit(isolated([process.execPath, ...playwright, ...process.argv.slice(2)], 'inherit').status ?? 1);
