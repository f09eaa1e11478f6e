import type { ReactElement } from 'react';
import { protocolOf, type Protocol } from '@shared/config/channel';
import { NOISE_RANGE } from '@shared/devices/config';
import { NumberField } from '../controls/NumberField';
import { Zone } from '../controls/Zone';
import { useProject } from '../project/store';
import { changeBench, NoiseTick } from './NoiseTick';

const DEVICES: Record<Protocol, string> = {
  slave: 'An operator panel is the master. It reads %MW0 to %MW9 and %M0 to %M15 from this slave.',
  master: 'Three drives are slaves 1, 2 and 3. Their %MW0 to %MW5 and %M0 to %M7 move.',
  character: 'A barcode reader sends a code about once a second.',
};

export default function VirtualLineTab(): ReactElement {
  const { channel, virtualLine } = useProject((state) => state.project);
  return (
    <div className="stack narrow">
      <Zone caption="Noise">
        <div className="row wrap">
          <NoiseTick />
          <NumberField
            field="virtualLine.noisePercent"
            label="Damaged characters"
            value={virtualLine.noisePercent}
            range={NOISE_RANGE}
            unit="%"
            deliberate
            onChange={(noisePercent) => changeBench({ noisePercent })}
          />
        </div>
      </Zone>
      <Zone caption="Devices">{DEVICES[protocolOf(channel)]}</Zone>
    </div>
  );
}
