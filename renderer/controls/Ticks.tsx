import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import Radio from '@mui/material/Radio';
import { useId, type ReactElement } from 'react';
import type { Choice } from './Select';
import { Greyed } from './Zone';

interface TickProps {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

export function Tick({ label, checked, disabled, onChange }: TickProps): ReactElement {
  return (
    <FormControlLabel
      label={label}
      disabled={disabled}
      control={<Checkbox checked={checked} onChange={(_, on) => onChange(on)} />}
    />
  );
}

interface RadiosProps<Value> {
  field?: string;
  value: Value;
  choices: readonly Choice<Value>[];
  row?: boolean;
  disabled?: boolean;
  /** Why one choice cannot be made. */
  lockOf?: (value: Value) => string | undefined;
  onChange: (value: Value) => void;
}

export function Radios<Value extends string | number>(props: RadiosProps<Value>): ReactElement {
  const { field, value, choices, row, disabled = false, lockOf, onChange } = props;
  const name = useId();
  return (
    <div className={row ? 'row wrap' : undefined} data-field={field}>
      {choices.map(([choice, label]) => (
        <Greyed key={choice} reason={disabled ? undefined : lockOf?.(choice)}>
          <FormControlLabel
            label={label}
            disabled={disabled || lockOf?.(choice) !== undefined}
            control={
              <Radio
                name={name}
                value={choice}
                checked={choice === value}
                onChange={() => onChange(choice)}
              />
            }
          />
        </Greyed>
      ))}
    </div>
  );
}
