import { expect, test } from './support/fixture';
import { nameColour, readPictures, type Rgb } from './support/pictures';
import { CAMERA_MARK, cameraOf, expectSound } from './support/rooms';

const colour: Rgb = [200, 0, 200];

for (const way of ['calls', 'is called by']) {
  test(`a triple room ${way} a stock JsSIP page, and they have a one-camera call`, async ({
    openSite,
    openStock,
  }) => {
    const room = await openSite({ user: 'room', room: 'triple', demo: true });
    const phone = await openStock({ user: 'phone', colour, frequency: 700 });
    if (way === 'calls') {
      await room.call('phone');
      await phone.answer();
    } else {
      await phone.call('sip:room@localhost');
      await room.answer();
    }
    await room.liveWall(1);
    const colours = async () =>
      (await room.wall()).map((screen) => screen.map((picture) => nameColour(picture.colour, { colour })));
    await expect.poll(colours).toEqual([[], ['colour'], []]);
    await expect.poll(async () => Math.round((await room.sound()).frequency / 20) * 20).toBe(700);
    // The one picture follows the room's speaker from camera to camera.
    const cameras = new Set<string>();
    const look = async () => {
      const camera = cameraOf((await readPictures(phone.page.locator('video'), CAMERA_MARK))[0]?.colour);
      return camera === undefined ? 0 : cameras.add(camera).size;
    };
    await expect.poll(look, { intervals: [200] }).toBe(2);
    await expectSound(phone);
    expect(await room.state('clue')).toBe('off');
    expect(room.wire.sip.filter(({ method, status }) => method === 'INVITE' && !status)).toHaveLength(1);
    await phone.hangUp();
    await room.waitFor('call', 'idle');
  });
}
