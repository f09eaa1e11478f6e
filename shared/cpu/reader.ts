import type { ModbusMaster } from '../modbus/master';
import { readRequest, readValues } from '../modbus/objects';
import type { Reader } from './poller';

export function readerFor(master: ModbusMaster): Reader {
  return (request, once, done) => {
    const pdu = readRequest(request, request.count);
    return master.request({ slave: request.slave, pdu, retries: once ? 0 : undefined }, (outcome) => {
      done(outcome, outcome.kind === 'reply' ? readValues(pdu, outcome.pdu) : undefined);
    });
  };
}
