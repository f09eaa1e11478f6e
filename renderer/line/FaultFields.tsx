import type { ReactElement } from 'react';
import { DELAY_RANGE, PERCENT_RANGE } from '@shared/devices/config';
import { FAULT_NAMES, type Fault, type FaultKind } from '@shared/line/faults';
import { NumberField } from '../controls/NumberField';
import { Select } from '../controls/Select';

interface Props {
  field: string;
  fault: Fault;
  kinds: FaultKind[];
  onChange: (fault: Fault) => void;
}

export function FaultFields({ field, fault, kinds, onChange }: Props): ReactElement {
  const choices = [...new Set([...kinds, fault.kind])].map(
    (kind) => [kind, FAULT_NAMES[kind] + (kinds.includes(kind) ? '' : ' (no effect here)')] as const,
  );
  return (
    <div className="row">
      <Select
        label="Fault"
        value={fault.kind}
        choices={choices}
        onChange={(kind) => onChange({ ...fault, kind })}
      />
      {fault.kind === 'delay' && (
        <NumberField
          field={`${field}.delayMs`}
          label="of"
          deliberate
          width={62}
          unit="ms"
          value={fault.delayMs}
          range={DELAY_RANGE}
          onChange={(delayMs) => onChange({ ...fault, delayMs })}
        />
      )}
      {fault.kind !== 'none' && (
        <NumberField
          field={`${field}.percent`}
          label="on"
          deliberate
          width={46}
          unit="% of messages"
          value={fault.percent}
          range={PERCENT_RANGE}
          onChange={(percent) => onChange({ ...fault, percent })}
        />
      )}
    </div>
  );
}
