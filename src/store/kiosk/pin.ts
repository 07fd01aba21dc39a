import { pbkdf2Async } from '@noble/hashes/pbkdf2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';

export interface PinHash {
  salt: string;
  hash: string;
}

export type PinVerdict = { type: 'right' | 'wrong' | 'unreachable' } | { type: 'wait'; seconds: number };

export const PIN_PATTERN = '[0-9]{4,12}';
/** Part of version 1 of the saved format. */
const ROUNDS = 50_000;

export async function hashPin(pin: string, salt = bytesToHex(randomBytes(16))): Promise<PinHash> {
  return { salt, hash: bytesToHex(await pbkdf2Async(sha256, pin, salt, { c: ROUNDS })) };
}

export const matchesPin = async (pin: string, { salt, hash }: PinHash): Promise<boolean> =>
  (await hashPin(pin, salt)).hash === hash;
