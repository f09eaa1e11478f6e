import Button from '@mui/material/Button';
import type { ReactElement } from 'react';
import { Banner } from '../controls/Messages';
import { useOnline } from '../online/store';
import { showTab } from '../shell/navigation';

/** Says why a master's counters stand still. */
export function PollingHint(): ReactElement | null {
  const sending = useOnline((live) => live.status?.polling === true && live.polls.length > 0);
  if (sending) return null;
  return (
    <Banner severity="info" actions={<Button onClick={() => showTab('requests')}>Show the list</Button>}>
      No request list is running. Sercom sends nothing until you start one.
    </Banner>
  );
}
