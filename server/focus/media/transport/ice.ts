/** An ICE-lite agent (RFC 8445 §2.5). It only answers checks, so it resolves no name and calls no one. */
import { randomBytes, randomInt } from 'node:crypto';
import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { EventEmitter } from 'eventemitter3';
import { classes, Message, methods, parseMessage } from 'werift';

export interface NetworkOptions {
  /** The interfaces to listen on; 127.0.0.1 by default. */
  addresses?: string[];
  /** The address that sites are told in place of those, when the focus is behind a NAT. */
  announcedAddress?: string;
  portRange?: [number, number];
}

export interface Credentials {
  ufrag: string;
  password: string;
}

export interface Candidate {
  address: string;
  port: number;
}

interface Path extends Candidate {
  socket: Socket;
  /** The other side's, which tells its transports apart. */
  ufrag: string;
  nominated: boolean;
}

interface IceEvents {
  /** A check has arrived for the transport in use. */
  checked: [];
  /** A check has come from an address that was not known. */
  newcomer: [];
  data: [data: Buffer];
  fault: [error: unknown];
}

const MAX_PATHS = 64;
const SOCKET_BUFFER = 2 ** 21;

export const makeCredentials = (): Credentials => ({
  ufrag: randomBytes(4).toString('hex'),
  password: randomBytes(18).toString('base64'),
});

export class IceLite extends EventEmitter<IceEvents> {
  protected readonly sockets: Socket[] = [];
  private readonly paths = new Map<string, Path>();
  private selected?: Path;
  private latest?: Path;
  private credentials: readonly Credentials[] = [];
  private remoteUfrag?: string;
  private closed = false;

  constructor(private readonly options: NetworkOptions) {
    super();
  }

  async listen(): Promise<Candidate[]> {
    const { addresses, announcedAddress, portRange } = this.options;
    const candidates: Candidate[] = [];
    let failure: unknown;
    for (const address of addresses?.length ? addresses : ['127.0.0.1']) {
      // An interface may have gone since the start. The others still serve.
      const socket = await bind(address, portRange).catch((error: unknown) => void (failure = error));
      if (!socket) continue;
      if (this.closed) {
        socket.close();
        throw new Error('the media connection is closed');
      }
      this.sockets.push(socket);
      socket.on('error', (error) => this.emit('fault', error));
      socket.on('message', (data, from) => {
        try {
          this.receive(socket, data, from);
        } catch (error) {
          this.emit('fault', error);
        }
      });
      const { port } = socket.address();
      const told = announcedAddress ? [announcedAddress] : expand(address);
      candidates.push(...told.map((each) => ({ address: each, port })));
    }
    if (candidates.length === 0) throw failure ?? new Error('there is no network interface for media');
    return candidates;
  }

  /** The last few stay valid, as the old path carries media until a restart has completed. */
  accept(credentials: Credentials): void {
    this.credentials = [credentials, ...this.credentials.filter((each) => each !== credentials)].slice(0, 3);
  }

  /** Checks can overtake the answer that says whose they are. */
  expect(remoteUfrag: string): void {
    if (remoteUfrag === this.remoteUfrag) return;
    this.remoteUfrag = remoteUfrag;
    for (const path of this.paths.values()) this.consider(path);
  }

  /** Sends to wherever the packet being handled came from, without waiting for a nomination. */
  follow(): void {
    this.selected = this.latest;
  }

  send(data: Buffer): void {
    this.selected?.socket.send(data, this.selected.port, this.selected.address);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.selected = this.latest = undefined;
    this.paths.clear();
    await Promise.all(
      this.sockets.splice(0).map((socket) => new Promise<void>((done) => socket.close(done))),
    );
  }

  protected receive(socket: Socket, data: Buffer, from: RemoteInfo): void {
    // RFC 7983 §7.
    if ((data[0] ?? 0) < 4) return this.answerCheck(socket, data, from);
    const { selected } = this;
    if (from.port !== selected?.port || from.address !== selected.address) {
      const path = this.paths.get(`${from.address} ${from.port}`);
      if (!path || path.ufrag !== this.remoteUfrag) return;
      this.latest = path;
    } else this.latest = selected;
    this.emit('data', data);
  }

  protected learn(path: Path): void {
    const key = `${path.address} ${path.port}`;
    const known = this.paths.delete(key);
    this.paths.set(key, path);
    if (this.paths.size > MAX_PATHS) this.paths.delete(this.paths.keys().next().value!);
    this.latest = path;
    if (!known && path.ufrag === this.remoteUfrag) this.emit('newcomer');
    this.consider(path);
  }

  private answerCheck(socket: Socket, data: Buffer, { address, port }: RemoteInfo): void {
    const request = parseMessage(data);
    if (request?.messageMethod !== methods.BINDING || request.messageClass !== classes.REQUEST) return;
    const [ours, ufrag = ''] = String(request.getAttributeValue('USERNAME')).split(':');
    const credentials = this.credentials.find((each) => each.ufrag === ours);
    const key = credentials && Buffer.from(credentials.password);
    if (!key || !parseMessage(data, key)) return;
    const response = new Message(methods.BINDING, classes.RESPONSE, request.transactionId);
    response.setAttribute('XOR-MAPPED-ADDRESS', [address, port]);
    socket.send(response.addMessageIntegrity(key).addFingerprint().bytes, port, address);
    this.learn({ socket, address, port, ufrag, nominated: request.attributesKeys.includes('USE-CANDIDATE') });
  }

  private consider(path: Path): void {
    if (path.ufrag !== this.remoteUfrag) return;
    if (path.nominated || this.selected?.ufrag !== path.ufrag) this.selected = path;
    this.emit('checked');
  }
}

/** The addresses at which a socket can be reached. */
function expand(address: string): string[] {
  if (address !== '0.0.0.0' && address !== '::') return [address];
  return Object.values(networkInterfaces())
    .flatMap((each) => each ?? [])
    .filter((each) => isIPv6(each.address) === isIPv6(address) && !each.scopeid)
    .map((each) => each.address);
}

async function bind(address: string, [low, high]: [number, number] = [0, 0]): Promise<Socket> {
  const size = high - low + 1;
  const start = randomInt(size);
  const family = isIPv6(address) ? 6 : 4;
  for (let tried = 0; tried < size; tried++) {
    const socket = createSocket({
      type: `udp${family}`,
      ipv6Only: family === 6,
      recvBufferSize: SOCKET_BUFFER,
      // Addresses are always literal. The default would put every packet off until the next tick.
      lookup: (host, _options, found) => found(null, host, family),
    });
    const error = await new Promise<NodeJS.ErrnoException | void>((done) => {
      socket.once('error', done).bind(low + ((start + tried) % size), address, done);
    });
    if (!error) return socket;
    socket.close();
    if (error.code !== 'EADDRINUSE') throw new Error(`cannot listen for media on ${address}: ${error.code}`);
  }
  throw new Error(`every media port from ${low} to ${high} is in use on ${address}`);
}
