import { expectSound } from '../e2e/support/rooms';
import { Baresip, PHONE_HERTZ } from './support/baresip';
import { DOMAIN } from './support/core';
import { expect, test } from './support/fixture';

test('a plain SIP phone calls a room, joins a conference and is invited to one, with sound both ways', async ({
  signIn,
  core,
}) => {
  const room = await signIn({ user: 'boardroom', room: 'dual' });
  const phone = await Baresip.start(core.folder, 'phone');
  const hearEachOther = async () => {
    await expect.poll(async () => Math.round((await room.sound()).frequency / 20) * 20).toBe(PHONE_HERTZ);
    await expectSound(phone);
    // What the phone heard was the room, not itself.
    await room.press('Mute');
    await expectSound(phone, false);
    await room.press('Unmute');
  };

  phone.call('boardroom');
  await room.answer();
  await hearEachOther();
  expect(await room.state('clue')).toBe('off');
  await room.hangUp();
  await phone.daemon.prints(/terminated/);

  await room.join('meet-phones');
  phone.call('meet-phones');
  const roster = async () => (await room.roster()).map(({ uri }) => uri).sort();
  await expect.poll(roster).toEqual([`sip:boardroom@${DOMAIN}`, `sip:phone@${DOMAIN}`]);
  await hearEachOther();
  phone.hangUp();
  await expect.poll(roster).toEqual([`sip:boardroom@${DOMAIN}`]);

  await room.invite('phone');
  await hearEachOther();
  await room.hangUp();
  await phone.daemon.stop();
});
