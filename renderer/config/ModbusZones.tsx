import type { ReactElement } from 'react';
import { defaultFrameDelayMs, RANGES } from '@shared/config/channel';
import { NumberField } from '../controls/NumberField';
import { Select } from '../controls/Select';
import { Tick } from '../controls/Ticks';
import { Greyed, Zone } from '../controls/Zone';
import { changeChannel, useChannelEditor } from './channel-editor';

const TYPES = [
  ['master', 'Master'],
  ['slave', 'Slave'],
] as const;

export function ApplicationZones(): ReactElement {
  const { channel, lock } = useChannelEditor();
  const masterLock = lock('retries', 'responseTimeMs');
  const number = (
    key: 'retries' | 'responseTimeMs' | 'slaveNumber',
    label: string,
    reason: string | undefined,
    scale?: number,
  ): ReactElement => (
    <NumberField
      field={`channel.${key}`}
      label={label}
      value={channel[key]}
      range={RANGES[key]}
      scale={scale}
      unit={scale ? `× ${scale} ms` : undefined}
      disabled={reason !== undefined}
      onChange={(value) => changeChannel({ [key]: value })}
    />
  );
  return (
    <>
      <Zone caption="Type" lock={lock()}>
        <Select
          label="Type"
          bare
          width={140}
          value={channel.type}
          choices={TYPES}
          disabled={lock() !== undefined}
          onChange={(type) => changeChannel({ type })}
        />
      </Zone>
      <Zone caption="Master" lock={masterLock}>
        <div className="stack tight labelled">
          {number('retries', 'Number of retries', masterLock)}
          {number('responseTimeMs', 'Response time', masterLock, 10)}
        </div>
      </Zone>
      <Zone caption="Slave" lock={lock('slaveNumber')} className="labelled">
        {number('slaveNumber', 'Slave number', lock('slaveNumber'))}
      </Zone>
    </>
  );
}

export function FrameDelayZone(): ReactElement {
  const { channel, lock } = useChannelEditor();
  const reason = lock('frameDelayMs');
  const usual = defaultFrameDelayMs(channel.baud);
  const isDefault = channel.frameDelayMs === 'default';
  return (
    <Zone caption="Delay between frames" lock={reason}>
      <div className="row wrap">
        <Tick
          label="Default"
          checked={isDefault}
          disabled={reason !== undefined}
          onChange={(on) => changeChannel({ frameDelayMs: on ? 'default' : usual })}
        />
        <Greyed
          reason={
            isDefault && !reason
              ? 'The default is 3.5 characters at this speed. Clear Default to set another delay.'
              : undefined
          }
        >
          <NumberField
            field="channel.frameDelayMs"
            label="Delay between frames"
            bare
            value={channel.frameDelayMs === 'default' ? usual : channel.frameDelayMs}
            range={RANGES.frameDelayMs}
            unit="ms"
            disabled={isDefault || reason !== undefined}
            onChange={(frameDelayMs) => changeChannel({ frameDelayMs })}
          />
        </Greyed>
      </div>
    </Zone>
  );
}
