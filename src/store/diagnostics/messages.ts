/** Traced messages as people may read them and pass them on. */
import { kindOfText } from '../../clue/read-message';
import { AttributeType, decodeMessage, Primitive, type Attribute } from '../../floor/codec';
import { messageOf } from '../../sip/describer';
import type { Traced } from '../trace';

const HIDDEN = '[hidden]';
/** Each keeps its first group. A header's value may go on in folded lines. */
const SECRETS = [
  /^((?:(?:Proxy-)?Authorization|Authentication-Info|Access-Token|Ice-Server)[ \t]*:[ \t]*).*(?:\r?\n[ \t].*)*/gim,
  /^(a=(?:ice-pwd|crypto|key-mgmt):).*/gim,
  /([?&](?:token|guest)=)[^\s&"<>]+/gi,
  // A password in a URI, which is how a conference document gives the guests' key.
  /(sips?:[^\s:@<>;]+:)[^\s:@<>;]+(?=@)/gi,
];

/** Also without what people wrote in chat or keyed in, which may be a PIN. */
export function withoutCredentials(text: string): string {
  const shown = /^(MESSAGE|INFO) /.test(text) ? text.replace(/(\r\n\r\n).+/s, `$1${HIDDEN}`) : text;
  return SECRETS.reduce((rest, secret) => rest.replace(secret, `$1${HIDDEN}`), shown);
}

function nameIn(table: Record<string, number>, value: number): string {
  const name = Object.keys(table).find((each) => table[each] === value) ?? String(value);
  return name.replace(/^./, (first) => first.toUpperCase());
}

function attributeLines({ type, value, children }: Attribute): string[] {
  const words = [
    AttributeType.errorInfo,
    AttributeType.statusInfo,
    AttributeType.userDisplayName,
    AttributeType.userUri,
  ];
  const shown = words.some((each) => each === type)
    ? new TextDecoder().decode(value)
    : [...value].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return [
    `${nameIn(AttributeType, type)}: ${shown}`,
    ...children.flatMap(attributeLines).map((line) => `  ${line}`),
  ];
}

function floorLines(bytes: Uint8Array): string[] {
  try {
    const { primitive, conferenceId, transactionId, userId, attributes } = decodeMessage(bytes);
    const ids = `conference ${conferenceId}, transaction ${transactionId}, user ${userId}`;
    return [nameIn(Primitive, primitive), ids, ...attributes.flatMap(attributeLines)];
  } catch (error) {
    return ['?', messageOf(error)];
  }
}

export function textOf({ data }: Traced): string {
  return withoutCredentials(typeof data === 'string' ? data : floorLines(data).join('\n'));
}

/** The words on its arrow. */
export function titleOf({ protocol, data }: Traced): string {
  if (typeof data !== 'string') return floorLines(data)[0] ?? '';
  if (protocol === 'CLUE') return kindOfText(data) ?? '?';
  const status = /^SIP\/2\.0 (.{3,40})/.exec(data)?.[1];
  const method = /^CSeq\s*:\s*\d+\s+(\w{1,20})/im.exec(data)?.[1] ?? '?';
  const sdp = /^v=0/m.test(data) ? ' + SDP' : '';
  return (status ? `${status} (${method})` : method) + sdp;
}
