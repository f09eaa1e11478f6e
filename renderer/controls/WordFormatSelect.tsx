import type { ReactElement } from 'react';
import { create } from 'zustand';
import { WORD_FORMAT_NAMES, WORD_FORMATS, type WordFormat } from '@shared/text/word-format';
import { Select } from './Select';

export const useWordFormat = create<{ format: WordFormat }>(() => ({ format: 'int' }));

export function WordFormatSelect(): ReactElement {
  const { format } = useWordFormat();
  const choices = WORD_FORMATS.map((name) => [name, WORD_FORMAT_NAMES[name]] as const);
  return (
    <Select
      label="Words as"
      value={format}
      choices={choices}
      onChange={(next) => useWordFormat.setState({ format: next })}
    />
  );
}
