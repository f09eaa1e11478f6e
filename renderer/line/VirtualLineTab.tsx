import Button from '@mui/material/Button';
import type { ReactElement } from 'react';
import { protocolOf } from '@shared/config/channel';
import {
  DEVICE_KINDS,
  DEVICE_NAMES,
  devicesOf,
  faultsFor,
  MAX_DEVICES,
  newDevice,
  PERCENT_RANGE,
  type Device,
  type DeviceKind,
} from '@shared/devices/config';
import { Icon } from '../controls/Icon';
import { Empty } from '../controls/Messages';
import { NumberField } from '../controls/NumberField';
import { Zone } from '../controls/Zone';
import { useTarget } from '../online/store';
import { replaced, without } from '../project/lists';
import { edit, useProject } from '../project/store';
import { DeviceZone } from './DeviceZone';
import { FaultFields } from './FaultFields';
import { changeBench, NoiseTick } from './NoiseTick';

function replaceDevices(devices: Device[] | undefined): void {
  edit(
    ({ virtualLine }) => ({ virtualLine: { ...virtualLine, devices } }),
    (field) => field.startsWith('virtualLine.devices.'),
  );
}

export default function VirtualLineTab(): ReactElement {
  const project = useProject((state) => state.project);
  const role = useTarget((target) => target.role);
  const { channel, virtualLine } = project;
  const devices = devicesOf(project, role);
  const add = (kind: DeviceKind): void => {
    const taken = devices.filter((device) => device.kind === 'drive').map((device) => device.slaveNumber);
    replaceDevices([
      ...devices,
      {
        ...newDevice(kind),
        slaveNumber: kind === 'drive' ? Math.min(247, Math.max(0, ...taken) + 1) : channel.slaveNumber,
      },
    ]);
  };
  return (
    <div className="stack narrow">
      <div className="columns">
        <Zone caption="Noise">
          <div className="row wrap">
            <NoiseTick />
            <NumberField
              field="virtualLine.noisePercent"
              label="Damaged characters"
              width={46}
              value={virtualLine.noisePercent}
              range={PERCENT_RANGE}
              unit="%"
              deliberate
              onChange={(noisePercent) => changeBench({ noisePercent })}
            />
          </div>
        </Zone>
        <Zone caption="Virtual CPU, on a serial port too">
          <FaultFields
            field="virtualLine.cpuFault"
            fault={virtualLine.cpuFault}
            kinds={faultsFor(protocolOf(channel))}
            onChange={(cpuFault) => changeBench({ cpuFault })}
          />
        </Zone>
      </div>
      <div className="row wrap">
        {DEVICE_KINDS.map((kind) => (
          <Button
            key={kind}
            startIcon={<Icon name="add" />}
            disabled={devices.length >= MAX_DEVICES}
            onClick={() => add(kind)}
          >
            {DEVICE_NAMES[kind].replace(/ \(.*/, '')}
          </Button>
        ))}
        <span className="grow muted">
          {!virtualLine.devices && 'These devices follow the configuration until you edit them.'}
        </span>
        {virtualLine.devices && (
          <Button onClick={() => replaceDevices(undefined)}>Back to the usual devices</Button>
        )}
      </div>
      {devices.length === 0 && (
        <Empty title="No devices">The virtual line is empty. Add a device above.</Empty>
      )}
      {devices.map((device, index) => (
        <DeviceZone
          key={index}
          device={device}
          index={index}
          onChange={(next) => changeBench({ devices: replaced(devices, index, next) })}
          onRemove={() => replaceDevices(without(devices, index))}
        />
      ))}
    </div>
  );
}
