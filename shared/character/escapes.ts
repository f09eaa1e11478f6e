import { hex, latin1Text } from '../text/bytes';
import { InputError } from '../text/input-error';
import { quote } from '../text/words';

/** PRINT_CHAR and INPUT_CHAR move this much at most, and it is the size of the receive buffer. */
export const MAX_MESSAGE_BYTES = 1024;

const ESCAPES: Record<string, number[]> = {
  N: [13, 10],
  R: [13],
  L: [10],
  T: [9],
  P: [12],
  $: [0x24],
  "'": [0x27],
  '"': [0x22],
};

/** Text as UTF-8, with the escapes of a PLC string: `$N` is CR LF, `$0D` is one byte, `$$` is a dollar. */
export function textToBytes(text: string, dataBits: 7 | 8): Uint8Array {
  const tooLong = new InputError(`A message holds ${MAX_MESSAGE_BYTES} bytes at most.`);
  if (text.length > 3 * MAX_MESSAGE_BYTES) throw tooLong;
  const bytes = (text.match(/\$[0-9a-f]{2}|\$.?|[^$]/gisu) ?? []).flatMap((part) => {
    let values = [...new TextEncoder().encode(part)];
    if (/^\$[0-9a-f]{2}$/i.test(part)) values = [parseInt(part.slice(1), 16)];
    else if (part.startsWith('$')) {
      const escape = ESCAPES[part.slice(1).toUpperCase()];
      if (!escape)
        throw new InputError(
          `${quote(part)} is not an escape. Use $$ for a dollar, $R, $L, $N, $T, or two hex digits.`,
        );
      values = escape;
    }
    if (dataBits === 7 && values.some((value) => value > 127))
      throw new InputError(`${quote(part)} does not fit in 7 data bits.`);
    return values;
  });
  if (bytes.length > MAX_MESSAGE_BYTES) throw tooLong;
  return Uint8Array.from(bytes);
}

const ESCAPED: Record<string, string> = {
  '\r\n': '$N',
  '\r': '$R',
  '\n': '$L',
  '\t': '$T',
  $: '$$',
  "'": "$'",
};

/** The reverse of `textToBytes`, in plain ASCII. */
export function bytesToText(bytes: Uint8Array): string {
  return latin1Text(bytes).replace(
    /\r\n|[^ -~]|[$']/g,
    (part) => ESCAPED[part] ?? `$${hex(part.charCodeAt(0))}`,
  );
}
