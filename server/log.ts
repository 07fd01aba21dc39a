import { pino, type DestinationStream, type Logger } from 'pino';

const SECRET_KEYS = ['authorization', 'Authorization', 'password', 'credential', 'secret', 'token', 'pin'];

/** Secrets inside other text, such as a URI or an error's message. None matches across a JSON string's end. */
const SECRETS: [RegExp, string][] = [
  [/([;?&][\w-]{0,20}(?:token|guest|key|secret|password|invite)=)[^\s"\\;&>]+/gi, '$1[hidden]'],
  [/(\b(?:sips?:|(?:wss?|https?):\/\/)[^\s"\\:@/]{1,256}:)[^\s"\\@/]{1,256}@/gi, '$1[hidden]@'],
  [/(\bAuthorization: ?)(?:[^"\\]|\\["\\])*/gi, '$1[hidden]'],
  // Whoever knows the name of an ad hoc conference can join it.
  [/(\bconf-[a-z\d]{6})[a-z\d]{14,}/gi, '$1…'],
];

/** JSON leaves these as they are, and terminals and log viewers act on them. */
const CONTROLS = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

function scrub(line: string): string {
  return SECRETS.reduce((text, [secret, mask]) => text.replace(secret, mask), line).replace(
    CONTROLS,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** One JSON object a line, without secrets. */
export function createLogger(level: string, destination: DestinationStream = process.stderr): Logger {
  const paths = SECRET_KEYS.flatMap((key) => [key, `*.${key}`, `*.*.${key}`]);
  return pino({ level, redact: { paths, censor: '[hidden]' }, hooks: { streamWrite: scrub } }, destination);
}

/**
 * The last resort, for a command that owns its process. Participants' input reaches timers and promises inside
 * the SIP and media libraries, where nothing of ours can catch, and one call's fault must not end every call.
 */
export function surviveFaults(logger: Logger): void {
  // A log whose reader has gone would otherwise fault on every fault.
  process.stderr.on('error', () => undefined);
  process.on('uncaughtException', (err, origin) => logger.error({ err, origin }, 'unexpected fault'));
}
