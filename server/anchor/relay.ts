import type { Header } from '../../src/sip/header';
import { type IncomingRequest, statusOf } from '../../src/sip/message';
import type { Leg } from './leg';

const CARRIED = ['Refer-To', 'Referred-By', 'Event', 'Subscription-State'];
const REMEMBERED_REFERS = 16;

/** Passes on what is not the SCC AS's business, such as a transfer, from one end to the other. */
export class Relay {
  /** RFC 3515 §2.4.6: a NOTIFY names its REFER by a CSeq, and that differs between the legs. */
  private refers: { to: Leg; sent: number; received: number }[] = [];

  pass(request: IncomingRequest, from: Leg, to: Leg): void {
    const { method, cseq, body } = request;
    if (method === 'ACK') return to.dialog.acknowledge({ cseq, headers: [] });
    const renumbered = (event: string): string =>
      event.replace(/(?<=;\s*id=)\d+/, (id) =>
        String(this.refers.find((each) => each.to === from && each.sent === Number(id))?.received ?? id),
      );
    const headers = CARRIED.flatMap((name) =>
      request
        .headers(name.toLowerCase())
        .map((value): Header => [name, name === 'Event' ? renumbered(value) : value]),
    );
    const type = request.header('content-type');
    to.dialog.send(
      method,
      {
        headers: [['Contact', to.shownContact()], ...headers],
        body: type ? { type, content: body } : undefined,
      },
      {
        sending: (sent) => {
          if (method === 'REFER')
            this.refers = [{ to, sent, received: cseq }, ...this.refers].slice(0, REMEMBERED_REFERS);
        },
        final: (outcome) =>
          void request.reply(statusOf(outcome), { headers: [['Contact', from.shownContact()]] }),
      },
    );
  }
}
