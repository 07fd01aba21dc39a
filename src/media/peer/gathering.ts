/** The longest that a description waits for candidates, so that a silent STUN server cannot stall a call. */
const MAX_WAIT_MS = 700;
/** Candidates of the other network interfaces follow the first within this time. */
const SIBLINGS_MS = 4;

function lastTypeToCome(servers: readonly RTCIceServer[]): RTCIceCandidateType {
  const urls = servers.flatMap(({ urls }) => urls);
  if (urls.some((url) => url.startsWith('turn'))) return 'relay';
  return urls.length > 0 ? 'srflx' : 'host';
}

/** SIP carries no trickled candidates, so a description with a new transport has to wait for them. */
export class Gathering {
  private readonly wanted: RTCIceCandidateType;
  /** The mids that have a candidate of the wanted type since gathering last began. */
  private readonly ready = new Set<string | null>();
  private known = new Set<unknown>();
  private wake = (): void => undefined;

  constructor(
    private readonly connection: RTCPeerConnection,
    servers: readonly RTCIceServer[],
  ) {
    this.wanted = lastTypeToCome(servers);
    connection.addEventListener('icecandidate', ({ candidate }) => {
      if (candidate?.type === this.wanted) this.ready.add(candidate.sdpMid);
      this.wake();
    });
  }

  /** Applies a local description, and returns it with its candidates. */
  async describe(description: RTCLocalSessionDescriptionInit): Promise<string> {
    const { connection } = this;
    const before = ufragsOf(connection.localDescription?.sdp);
    this.ready.clear();
    await connection.setLocalDescription(description);

    const restarted = [...ufragsOf(connection.localDescription?.sdp)].some((ufrag) => !before.has(ufrag));
    const transports = new Set<unknown>(
      [
        connection.sctp?.transport,
        ...connection.getTransceivers().map(({ sender }) => sender.transport),
      ].filter(Boolean),
    );
    const fresh = [...transports].filter((transport) => restarted || !this.known.has(transport));
    this.known = transports;
    if (fresh.length > 0) await this.wait(fresh.length);
    return connection.localDescription?.sdp ?? '';
  }

  private wait(transports: number): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => {
        this.wake = () => undefined;
        clearTimeout(limit);
        resolve();
      };
      const limit = setTimeout(done, MAX_WAIT_MS);
      const gathered = (): boolean => this.ready.size >= transports;
      this.wake = () => {
        if (this.connection.iceGatheringState === 'complete') done();
        else if (gathered()) setTimeout(done, SIBLINGS_MS);
      };
      if (gathered()) this.wake();
    });
  }
}

function ufragsOf(sdp = ''): Set<string> {
  return new Set(sdp.match(/^a=ice-ufrag:.*$/gm));
}
