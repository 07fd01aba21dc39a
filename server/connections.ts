import type { EventEmitter } from 'node:events';
import type { Limits } from './limits';

/** Counts the open WebSockets, in all and by address. */
export class Connections {
  private total = 0;
  private readonly byAddress = new Map<string, number>();

  constructor(private readonly limits: Limits) {}

  /** Counts the socket until it closes, or returns why it may not connect. */
  admit(socket: EventEmitter, address = ''): string | undefined {
    const { connections, connectionsPerAddress } = this.limits;
    if (this.total >= connections) return `The server has its ${connections} connections.`;
    if ((this.byAddress.get(address) ?? 0) >= connectionsPerAddress)
      return `One address may have ${connectionsPerAddress} connections.`;
    this.count(address, 1);
    socket.once('close', () => this.count(address, -1));
    return undefined;
  }

  private count(address: string, change: number): void {
    this.total += change;
    const open = (this.byAddress.get(address) ?? 0) + change;
    if (open > 0) this.byAddress.set(address, open);
    else this.byAddress.delete(address);
  }
}
