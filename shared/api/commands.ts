import { z } from 'zod';
import { projectSchema } from '../project/schema';

const none = z.object({});
const path = z.string().min(1).max(4096);
const memoryObject = z.enum(['%M', '%MW']);
const index = z.int().min(0).max(0xffff);

export const preferencesSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  port: z.string().max(4096),
});

/**
 * The arguments of every command; the host checks them on arrival. None names a file to read or write,
 * except `openRecent`, which the host accepts only from its own list.
 */
export const COMMANDS = {
  hello: none,
  newProject: none,
  openProject: none,
  openRecent: z.object({ path }),
  openUpload: z.object({ name: z.string().max(255), base64: z.string() }),
  saveProject: z.object({ project: projectSchema, as: z.boolean() }),
  noteEdit: z.object({ project: projectSchema, untidy: z.boolean() }),
  recover: z.object({ id: z.string().max(100), restore: z.boolean() }),
  setPreferences: preferencesSchema.partial(),
  closeWindow: none,
  listPorts: none,
  connect: z.object({
    project: projectSchema,
    target: z.discriminatedUnion('line', [
      z.object({ line: z.literal('virtual') }),
      z.object({ line: z.literal('serial'), path }),
    ]),
  }),
  disconnect: none,
  resetCounters: none,
  setPolling: z.object({ running: z.boolean() }),
  watchMemory: z.object({
    window: z.object({ object: memoryObject, start: index, count: z.int().min(1).max(1024) }).nullable(),
  }),
  writeMemory: z.object({ object: memoryObject, address: index, value: index }),
  sendText: z.object({ text: z.string().max(65536) }),
};
