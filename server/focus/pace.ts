import type { Call } from '../../src/call/call';
import { kindOfText } from '../../src/clue/read-message';
import { Allowance, type Limits } from '../limits';

/** A message counts once for each of these that it begins. */
const UNIT_LENGTH = 16 * 1024;

/** Holds a participant to its rates of offers and of CLUE messages, since each makes work for all the others. */
export function pace(call: Call, { offersPerSecond, clueMessagesPerSecond }: Limits): void {
  const offers = new Allowance(offersPerSecond);
  call.session.admitsOffer = () => offers.take();

  const messages = new Allowance(clueMessagesPerSecond);
  // What the focus asks for is free, or a busy site could use up the allowance of the others.
  const owed = { ack: 0, configure: 0, configureResponse: 0 };
  call.on('clue', (way, text) => {
    const kind = kindOfText(text);
    if (way === 'out') {
      if (kind === 'configure') owed.configureResponse++;
      if (kind === 'advertisement') {
        owed.ack++;
        owed.configure++;
      }
      return;
    }
    let cost = Math.max(1, Math.ceil(text.length / UNIT_LENGTH));
    if ((kind === 'ack' || kind === 'configure' || kind === 'configureResponse') && owed[kind] > 0) {
      owed[kind]--;
      cost--;
    }
    if (cost === 0 || messages.take(cost)) return;
    const reason = { cause: 503, text: `Over ${clueMessagesPerSecond} CLUE messages a second` };
    call.session.terminate({ type: 'hung-up', by: 'local', reason });
  });
}
