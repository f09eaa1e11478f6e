import type { ReactElement } from 'react';

export default function DescriptionTab(): ReactElement {
  return (
    <div className="stack narrow">
      <p>
        Channel 0 is the processor&apos;s RJ45 serial port: Modbus or character mode, on RS232 or two-wire
        RS485, neither isolated.
      </p>
    </div>
  );
}
