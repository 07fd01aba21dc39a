/** The number nearest to `near` whose low bits, below `modulus`, are `value`. */
export function unwrap(value: number, near: number, modulus: number): number {
  return value + Math.round((near - value) / modulus) * modulus;
}

export const SEQUENCES = 2 ** 16;
export const TIMESTAMPS = 2 ** 32;

/** Milliseconds since 1970 on a clock that never steps. Every stream's times are mapped onto it. */
export const clock = (): number => performance.timeOrigin + performance.now();
