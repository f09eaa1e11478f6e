import { create } from 'zustand';
import { OFFLINE, type Live, type Target } from '@shared/api/live';

export const useOnline = create<Live>(() => OFFLINE);

export function useIsOnline(): boolean {
  return useOnline((live) => live.status !== null);
}

/** What Connect will use. */
export const useTarget = create<{ line: Target['line']; path: string; connecting: boolean }>(() => ({
  line: 'virtual',
  path: '',
  connecting: false,
}));

/** The settings are locked from the click on Connect, so that what runs is what is shown. */
export function useIsLocked(): boolean {
  const connecting = useTarget((target) => target.connecting);
  return useIsOnline() || connecting;
}
