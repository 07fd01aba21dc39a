const T1_MS = 500;
const T2_MS = 4000;

/** How long a SIP element waits for the other side: 64 × T1. */
export const TRANSACTION_TIMEOUT_MS = 64 * T1_MS;

/**
 * Repeats a response until it is acknowledged, since a later hop may lose it (RFC 3261 §13.3.1.4,
 * RFC 3262 §3). Returns the function that stops it.
 */
export function repeatResponse(sendAgain: () => void, giveUp: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const wait = (interval: number, waited: number): void => {
    timer = setTimeout(() => {
      if (waited + interval >= TRANSACTION_TIMEOUT_MS) return giveUp();
      wait(Math.min(interval * 2, T2_MS), waited + interval);
      sendAgain();
    }, interval);
  };
  wait(T1_MS, 0);
  return () => clearTimeout(timer);
}
