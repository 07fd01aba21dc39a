import { createHmac, randomBytes } from 'node:crypto';
import { sameSecret } from './digest';

/** Makes texts that only this process can have made, each for one subject and a limited time. */
export class Stamps {
  private readonly key = randomBytes(32);

  constructor(private readonly lifetimeMs: number) {}

  issue(subject: string): string {
    return this.stamp(subject, Date.now() + this.lifetimeMs);
  }

  holds(stamp: string, subject: string): boolean {
    const expires = parseInt(stamp, 36);
    return expires > Date.now() && sameSecret(stamp, this.stamp(subject, expires));
  }

  private stamp(subject: string, expires: number): string {
    const mac = createHmac('sha256', this.key).update(`${expires}\n${subject}`).digest('hex');
    return `${expires.toString(36)}.${mac.slice(0, 32)}`;
  }
}
