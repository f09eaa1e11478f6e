import { contextBridge, ipcRenderer } from 'electron';
import type { Answer, HostEvent, Transport } from '@shared/api/api';

const transport: Transport = {
  call: (name, args) => ipcRenderer.invoke('sercom:call', name, args) as Promise<Answer>,
  subscribe: (listener) => {
    ipcRenderer.on('sercom:event', (_event, hostEvent: HostEvent) => listener(hostEvent));
  },
};

contextBridge.exposeInMainWorld('sercom', transport);
