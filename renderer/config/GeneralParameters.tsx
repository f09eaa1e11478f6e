import type { ReactElement } from 'react';
import { TASK_REASON } from '@shared/config/access';
import { CPU_MODELS, type CpuConfig } from '@shared/config/cpu';
import { choicesOf, Select } from '../controls/Select';
import { Greyed } from '../controls/Zone';
import { edit, useProject } from '../project/store';
import { changeChannel, useChannelEditor } from './channel-editor';

const FUNCTIONS = [
  ['modbus', 'Modbus link'],
  ['character', 'Character mode link'],
] as const;

const EDITIONS = [
  ['current', 'Current'],
  ['2006', '2006 manual'],
] as const;

export function changeCpu(change: Partial<CpuConfig>): void {
  edit(({ cpu }) => ({ cpu: { ...cpu, ...change } }));
}

export function GeneralParameters(): ReactElement {
  const { channel, lock } = useChannelEditor();
  const cpu = useProject((state) => state.project.cpu);
  const disabled = lock() !== undefined;
  return (
    <div className="general stack tight">
      <Greyed reason={lock()}>
        <Select
          label="Function"
          value={channel.function}
          choices={FUNCTIONS}
          disabled={disabled}
          onChange={(next) => changeChannel({ function: next })}
        />
      </Greyed>
      <Greyed reason={TASK_REASON}>
        <Select label="Task" value="MAST" choices={choicesOf(['MAST'])} disabled />
      </Greyed>
      <Greyed reason={lock()}>
        <div className="stack tight">
          <Select
            label="CPU"
            value={cpu.model}
            choices={choicesOf(CPU_MODELS)}
            disabled={disabled}
            onChange={(model) => changeCpu({ model })}
          />
          <Select
            label="Edition"
            value={cpu.edition}
            choices={EDITIONS}
            disabled={disabled}
            onChange={(edition) => changeCpu({ edition })}
          />
        </div>
      </Greyed>
    </div>
  );
}
