import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readRequests, requestAttribute, withId } from './attributes';
import { AttributeType, decodeMessage, encodeMessage, Primitive } from './codec';

const header = {
  primitive: Primitive.floorRequest,
  conferenceId: 0xfffffffe,
  transactionId: 0x102,
  userId: 7,
};

it('lays a message out as RFC 8855 §5 does', () => {
  const bytes = encodeMessage({ ...header, attributes: [withId(AttributeType.floorId, 0x21f)] });
  expect([...bytes]).toEqual([0x20, 1, 0, 1, 0xff, 0xff, 0xff, 0xfe, 1, 2, 0, 7, 5, 4, 2, 0x1f]);
});

it('carries any participant, with the whole URI or none and as much of the name as fits', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'é', '😀'),
    minLength: 1,
    maxLength: 150,
    size: 'max',
  });
  const survives = fc.property(text, text, (uri, name) => {
    const request = { requestId: 9, floorId: 1, status: 2, position: 3 };
    const attributes = [requestAttribute({ ...request, beneficiary: { userId: 7, uri, name } })];
    const [read] = readRequests(decodeMessage(encodeMessage({ ...header, attributes })).attributes);
    expect(read).toMatchObject(request);
    expect(read?.beneficiary?.uri).toBe(new TextEncoder().encode(uri).length <= 226 ? uri : undefined);
    expect(name.startsWith(read?.beneficiary?.name ?? '')).toBe(true);
  });
  fc.assert(survives, { seed: 1, numRuns: 300 });
});
