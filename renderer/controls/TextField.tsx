import { useState, type ReactElement } from 'react';
import { MAX_NAME_LENGTH } from '@shared/tables/table';
import { TextBox } from './TextBox';

interface Props {
  /** Its key in the project file. */
  field: string;
  label: string;
  bare?: boolean;
  value: string;
  width?: number;
  prose?: boolean;
  invalid?: boolean;
  disabled?: boolean;
  readOnly?: boolean;
  placeholder?: string;
  maxLength?: number;
  /** The id of a datalist with suggestions. */
  list?: string;
  onChange: (text: string) => void;
}

/** A text of the project. It is taken on Enter or on leaving, as one step to undo. */
export function TextField({
  value,
  onChange,
  maxLength = MAX_NAME_LENGTH,
  list,
  readOnly,
  ...box
}: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const finish = (): void => {
    if (typed !== undefined && typed !== value) onChange(typed);
    setTyped(undefined);
  };
  const onKeyDown = ({ key }: { key: string }): void => {
    if (key === 'Enter') finish();
    if (key === 'Escape') setTyped(undefined);
  };
  return (
    <TextBox
      {...box}
      value={typed ?? value}
      onChange={setTyped}
      input={{ maxLength, list, readOnly, onBlur: finish, onKeyDown }}
    />
  );
}
