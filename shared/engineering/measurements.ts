/** An exchange time that Schneider Electric measured on a BMX P34 2020, good to 10 ms. */
export interface Measurement {
  baud: number;
  /** Words read, or characters printed. */
  size: number;
  /** 0 stands for a cyclic task. */
  cycleMs: number;
  ms: number;
}

function grid(size: number, cyclesMs: number[], bySpeed: Record<number, number[]>): Measurement[] {
  return Object.entries(bySpeed).flatMap(([baud, times]) =>
    times.map((ms, i) => ({ baud: Number(baud), size, cycleMs: cyclesMs[i] ?? 0, ms })),
  );
}

/** From the serial link manual (35012430, 2006), pages 43 and 44. */
export const READ_VAR_TIMES = [
  ...grid(1, [0, 10, 50], { 4800: [165, 170, 200], 9600: [110, 115, 150], 19200: [85, 90, 100] }),
  ...grid(100, [0, 10, 50], { 4800: [590, 600, 600], 9600: [280, 285, 300], 19200: [145, 150, 150] }),
];

/** From page 78. */
export const PRINT_CHAR_TIMES = grid(80, [10, 20, 50, 100, 255], {
  1200: [805, 820, 850, 900, 980],
  4800: [210, 220, 250, 300, 425],
  9600: [110, 115, 145, 200, 305],
  19200: [55, 60, 95, 100, 250],
});

/** The manual gives the BMX P34 1000's times as 10% lower. */
export const P34_1000_FACTOR = 0.9;
