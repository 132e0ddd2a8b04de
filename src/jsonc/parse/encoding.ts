import { isUtf8 } from 'node:buffer';

/** `damaged` is invalid UTF-8, decoded with replacement characters. */
export type Encoding = 'utf-8' | 'utf-16' | 'damaged';

export interface DecodedText {
  /** It keeps a byte-order mark, as U+FEFF. */
  readonly text: string;
  readonly encoding: Encoding;
}

export function decodeText(bytes: Buffer): DecodedText {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    if (order === 'big') units.swap16();
    return { text: units.toString('utf16le'), encoding: 'utf-16' };
  }
  const text = bytes.toString('utf8');
  // A valid file may hold the replacement character too.
  const damaged = text.includes('\uFFFD') && !isUtf8(bytes);
  return { text, encoding: damaged ? 'damaged' : 'utf-8' };
}

/** Without a mark, a config file still starts with ASCII, which has one zero byte in UTF-16. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes.length < 2) return undefined;
  const first = bytes[0];
  const second = bytes[1];
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'little';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'big';
  return undefined;
}
