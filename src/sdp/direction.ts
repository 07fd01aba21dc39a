import type { Direction } from './types';

export function sends(direction: Direction): boolean {
  return direction === 'sendrecv' || direction === 'sendonly';
}

export function receives(direction: Direction): boolean {
  return direction === 'sendrecv' || direction === 'recvonly';
}

export function directionOf(send: boolean, receive: boolean): Direction {
  if (send) return receive ? 'sendrecv' : 'sendonly';
  return receive ? 'recvonly' : 'inactive';
}

/** What is left of one side's direction given the other side's (RFC 3264 §6.1). */
export function agreed(own: Direction, other: Direction): Direction {
  return directionOf(sends(own) && receives(other), receives(own) && sends(other));
}
