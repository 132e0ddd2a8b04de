import { decodeText } from '../../src/jsonc/parse/encoding';

const TEXT = '{ "name": "déjà 🚀" }\r\n';

test.each([TEXT, `\uFEFF${TEXT}`, '"\uFFFD"', '1', ''])('UTF-8 comes back whole: %j', (text) => {
  expect(decodeText(Buffer.from(text))).toEqual({ text, encoding: 'utf-8' });
});

test.each([TEXT, `\uFEFF${TEXT}`])('UTF-16 is read in both byte orders: %j', (text) => {
  const little = Buffer.from(text, 'utf16le');
  const big = Buffer.from(little).swap16();
  expect(decodeText(little)).toEqual({ text, encoding: 'utf-16' });
  expect(decodeText(big)).toEqual({ text, encoding: 'utf-16' });
  expect(big).toEqual(Buffer.from(little).swap16());
});

test('UTF-16 that is cut off loses only the half character', () => {
  expect(decodeText(Buffer.from([0xfe, 0xff, 0, 0x31, 0])).text).toBe('\uFEFF1');
});

test('invalid UTF-8 is damaged', () => {
  expect(decodeText(Buffer.from('"café"', 'latin1'))).toEqual({
    text: '"caf\uFFFD"',
    encoding: 'damaged',
  });
});
