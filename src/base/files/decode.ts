import { TextDecoder } from 'node:util';

/** The text of a file however it was saved: UTF-8 or UTF-16, with or without a mark, or Latin-1. Lines end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, '\n');
}

/** The text of a pipe, piece by piece: UTF-8 or UTF-16, as its first bytes show. */
export async function* decodeStream(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const bytes of pieces) {
    decoder ??= new TextDecoder(
      { little: 'utf-16le', big: 'utf-16be', none: 'utf-8' }[utf16ByteOrder(bytes) ?? 'none'],
    );
    yield decoder.decode(bytes, { stream: true });
  }
}

function decode(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const order = utf16ByteOrder(bytes);
  if (order !== undefined) {
    const units = Buffer.from(buffer.subarray(0, buffer.length & ~1));
    return (order === 'big' ? units.swap16() : units).toString('utf16le').replace(/^\uFEFF/, '');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return buffer.toString('latin1').replace(/^\xEF\xBB\xBF/, '');
  }
}

/** Without a mark, UTF-16 shows in the zero half of the first character, which in source text is ASCII. */
function utf16ByteOrder([first, second]: Uint8Array): 'little' | 'big' | undefined {
  if (second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'little';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'big';
  return undefined;
}
