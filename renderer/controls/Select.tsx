import InputBase from '@mui/material/InputBase';
import NativeSelect from '@mui/material/NativeSelect';
import { useId, type ReactElement } from 'react';

export type Choice<Value> = readonly [value: Value, label: string];

interface Props<Value> {
  label: string;
  /** The label is for screen readers only, since a caption or a column already gives it. */
  bare?: boolean;
  field?: string;
  value: Value;
  choices: readonly Choice<Value>[];
  disabled?: boolean;
  invalid?: boolean;
  width?: number | string;
  onChange?: (value: Value) => void;
}

export function choicesOf<Value extends string | number>(
  values: readonly Value[],
  unit = '',
): Choice<Value>[] {
  return values.map((value) => [value, `${value}${unit}`]);
}

export function Select<Value extends string | number>(props: Props<Value>): ReactElement {
  const { label, bare, field, value, choices, disabled, invalid, width, onChange } = props;
  const id = useId();
  return (
    <div className="field" data-field={field}>
      {!bare && <label htmlFor={id}>{label}</label>}
      <NativeSelect
        input={<InputBase className="box" style={{ width }} error={invalid} />}
        inputProps={{ id, 'aria-label': bare ? label : undefined }}
        value={value}
        disabled={disabled}
        onChange={({ target }) => {
          const choice = choices[target.selectedIndex];
          if (choice) onChange?.(choice[0]);
        }}
      >
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </NativeSelect>
    </div>
  );
}
