export interface Part {
  reference: string;
  kind: string;
  detail: string;
}

const part =
  (kind: string) =>
  (reference: string, detail: string): Part => ({ reference, kind, detail });
const rs485 = part('RS485 cable');
const rs232 = part('RS232 cable');
const junction = part('Junction');
const termination = part('Termination');
const adapter = part('Adapter');

/** Every cable and accessory of the serial link manual (35012430, 2006), pages 30 to 32. Some may no longer be sold. */
export const PARTS: Part[] = [
  rs485('VW3 A8 306 R03', '0.3 m, RJ45 male to RJ45 male'),
  rs485('VW3 A8 306 R10', '1 m, RJ45 male to RJ45 male'),
  rs485('VW3 A8 306 R30', '3 m, RJ45 male to RJ45 male'),
  rs485('VW3 A8 306 D30', '3 m, RJ45 male to bare wires'),
  rs485('VW3 A58 306 R10', '1 m, RJ45 male to 9-pin SUB-D male'),
  rs485('VW3 A58 306 R30', '3 m, RJ45 male to 9-pin SUB-D male'),
  rs485('VW3 A8 306', '3 m, RJ45 male to 15-pin SUB-D male'),
  rs485(
    'XBT-Z9980',
    '3 m, RJ45 male to RJ45 male, with the 5 V supply for an HMI: XBT N200, XBT N400, XBT R400. Also written XBT Z998',
  ),
  rs485(
    'XBT-Z938',
    '3 m, RJ45 male to 25-pin SUB-D female, for an HMI: XBT N401, XBT N410, XBT NU400, XBT R410, XBT R411, and XBT G or XBT GT with an adapter',
  ),
  ...[100, 200, 500].map((metres) =>
    rs485(`TSX CSA ${metres}`, `${metres} m trunk, twisted pair with a double shield, bare ends`),
  ),
  rs232(
    'TCS MCN 3M4F3C2',
    '3 m, four wires, crossed, RJ45 male to 9-pin SUB-D female, for a terminal, printer or PC (DTE)',
  ),
  rs232('TCS MCN 3M4M3S2', '3 m, four wires, straight, RJ45 male to 9-pin SUB-D male, for a modem (DCE)'),
  junction('LU9 GC3', 'Splitter block with ten RJ45 and one screw terminal block'),
  junction('TWDXCAISO', 'Isolated splitter block with two RJ45 and one screw terminal block'),
  junction('TWDXCAT3RJ', 'Splitter block with three RJ45'),
  junction('VW3 A8 306 TF03', 'T-connector with two RJ45 and a 0.3 m RJ45 lead'),
  junction('VW3 A8 306 TF10', 'T-connector with two RJ45 and a 1 m RJ45 lead'),
  junction('TSX SCA 50', 'Tap box with three screw terminal blocks and an RC termination'),
  junction(
    'TSX SCA 62',
    'Subscriber socket with a 15-pin SUB-D male, two screw terminal blocks and an RC termination',
  ),
  termination('VW3 A8 306 RC', 'RC line end for RJ45: 120 ohm and 1 nF'),
  termination('VW3 A8 306 R', 'R line end for RJ45: 150 ohm'),
  termination('VW3 A8 306 DRC', 'RC line end for screw terminals: 120 ohm and 1 nF'),
  termination('VW3 A8 306 DR', 'R line end for screw terminals: 150 ohm'),
  adapter('XBT ZG999', '25-pin SUB-D male to 25-pin SUB-D male, for an XBT G'),
  adapter('XBT ZG909', '25-pin SUB-D male to 9-pin SUB-D male, for an XBT GT'),
  adapter('TSX CTC 07', '9-pin SUB-D male to 25-pin SUB-D female, for a terminal or printer (DTE)'),
  adapter('TSX CTC 10', '9-pin SUB-D male to 25-pin SUB-D male, for a terminal or printer (DTE)'),
  adapter('TSX CTC 09', '9-pin SUB-D female to 25-pin SUB-D male, for a modem (DCE)'),
];

const squeezed = (text: string): string => text.toLowerCase().replace(/[\s-]/g, '');

/** Each word must be found. A reference is found however it is spaced, and DB9 finds a 9-pin SUB-D. */
export function searchParts(query: string): Part[] {
  const words = query
    .replace(/\bd[be]-?(\d+)/gi, '$1-pin')
    .split(/\s+/)
    .map(squeezed);
  return PARTS.filter(({ reference, kind, detail }) => {
    const text = [reference, kind, detail].map(squeezed).join(' ');
    return squeezed(reference).includes(squeezed(query)) || words.every((word) => text.includes(word));
  });
}
