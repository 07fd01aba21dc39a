import { readXml } from '../xml/read';
import type { ConferenceState } from './model';
import { readConference, readHeader } from './read';

/** A subscriber's copy of a conference's state (RFC 4575 §4.6). */
export class Roster {
  state: ConferenceState | null = null;
  private version?: number;

  /** After `gap`, ask for a full document. A bad document throws, and changes nothing. */
  apply(xml: string): 'applied' | 'stale' | 'gap' {
    const root = readXml(xml);
    const { state, version } = readHeader(root);
    const next = readConference(root, this.state);
    const known = this.version;
    if (version !== undefined && known !== undefined && version <= known) return 'stale';
    if (state === 'partial' && (known === undefined || version !== known + 1)) return 'gap';
    this.state = next;
    this.version = version;
    return 'applied';
  }

  /** A new subscription numbers its documents afresh. The state stays until its first full one. */
  reset(): void {
    this.version = undefined;
  }
}
