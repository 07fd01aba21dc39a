/** A plain SIP phone: UDP, G.711, and no ICE or encryption. It plays a tone, and records what it decodes. */
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMAIN, passwordOf, PORTS } from './core';
import { ADDRESS, Daemon } from './daemon';

export const PHONE_HERTZ = 700;
const RATE = 8000;
const WAV_HEADER = 44;

function tone(seconds: number): Buffer {
  const wav = Buffer.alloc(WAV_HEADER + seconds * RATE * 2);
  wav.write('RIFF....WAVEfmt ');
  wav.writeUInt32LE(wav.length - 8, 4);
  // The format's length; PCM and one channel; samples and bytes a second; 2 bytes and 16 bits a sample.
  [16, 0x1_0001, RATE, RATE * 2, 0x10_0002].forEach((word, index) => wav.writeUInt32LE(word, 16 + index * 4));
  wav.write('data', 36);
  wav.writeUInt32LE(wav.length - WAV_HEADER, 40);
  for (let sample = 0; sample < seconds * RATE; sample++)
    wav.writeInt16LE(8000 * Math.sin((2 * Math.PI * PHONE_HERTZ * sample) / RATE), WAV_HEADER + sample * 2);
  return wav;
}

export class Baresip {
  private constructor(
    readonly daemon: Daemon,
    private readonly folder: string,
  ) {}

  static async start(parent: string, user: string): Promise<Baresip> {
    const cwd = mkdtempSync(join(parent, 'baresip-'));
    const config = [
      `sip_listen ${ADDRESS}:5070`,
      `net_interface ${ADDRESS}`,
      'module_path /usr/lib/baresip/modules',
      ...['stdio', 'g711', 'aufile', 'aubridge', 'sndfile'].map((name) => `module ${name}.so`),
      'module_tmp account.so',
      'module_app menu.so',
      'audio_source aufile,tone.wav',
      'audio_player aubridge,nowhere',
      'audio_alert aubridge,nowhere',
      `snd_path ${cwd}`,
    ];
    const account = `<sip:${user}@${DOMAIN}>;auth_pass=${passwordOf(user)};answermode=auto;outbound="sip:${ADDRESS}:${PORTS.sip}"`;
    writeFileSync(join(cwd, 'config'), `${config.join('\n')}\n`);
    writeFileSync(join(cwd, 'accounts'), `${account}\n`);
    writeFileSync(join(cwd, 'tone.wav'), tone(90));
    const daemon = new Daemon('baresip', ['baresip', '-4', '-s', '-f', cwd], { cwd });
    await daemon.prints(/200 OK.*\[1 binding\]/);
    return new Baresip(daemon, cwd);
  }

  call(user: string): void {
    this.daemon.type(`/dial sip:${user}@${DOMAIN}`);
  }

  hangUp(): void {
    this.daemon.type('/hangup');
  }

  /** The RMS, from 0 to 1, of what it decodes in the next moments. */
  async sound(): Promise<{ level: number }> {
    const before = this.recording().length;
    await new Promise((resolve) => setTimeout(resolve, 600));
    const heard = this.recording().subarray(Math.max(before, WAV_HEADER));
    let energy = 0;
    for (let at = 0; at + 1 < heard.length; at += 2) energy += (heard.readInt16LE(at) / 2 ** 15) ** 2;
    return { level: Math.sqrt(energy / (heard.length / 2 || 1)) };
  }

  /** Of the latest call: each has a file, named by its time. */
  private recording(): Buffer {
    const names = readdirSync(this.folder).filter((name) => name.endsWith('-dec.wav'));
    const latest = names.sort().at(-1);
    return latest ? readFileSync(join(this.folder, latest)) : Buffer.alloc(0);
  }
}
