import { projectOf, running } from '../support/program';

const BLOCK = (i) => `IF NOT Gest[0].0 AND %MW${i}.3 OR Count > ${i} THEN
  Count := (Count + %MW${i} * 3) MOD 1000;
END_IF;
Level := Level * 0.5 + INT_TO_REAL(Count);
Table[Count MOD 100] := SHL(Count, 2) AND 16#0FF0;
CASE Count OF 0..99: %M${i} := TRUE; ELSE %M${i} := RE(%M200); END_CASE;
Delay(IN := %M${i}, PT := t#500ms);
FOR Index := 0 TO 3 DO Total := Total + Table[Index]; END_FOR;
IF Text = 'OK$N' THEN Text := CONCAT('AT', 'H0'); END_IF;
%MW${i} := LIMIT(0, Count - Table[${i}], 500);`;

export async function scan({ row, target }) {
  const head =
    'VAR Count, Index : INT; Total : DINT; Level : REAL; Text : STRING; Delay : TON; Gest : ARRAY[0..3] OF INT; Table : ARRAY[0..99] OF INT; END_VAR ';
  const { program } = running(projectOf(head + Array.from({ length: 100 }, (_, i) => BLOCK(i)).join('\n')));
  const times = Array.from({ length: 5000 }, () => {
    const startMs = performance.now();
    if (program.scan()) throw new Error('The program halted.');
    return performance.now() - startMs;
  }).sort((a, b) => a - b);
  row('Structured Text', 'Median scan (ms)', '99th percentile (ms)');
  row('1,000 lines', times[2500].toFixed(2), times[4950].toFixed(2));
  target('A scan of 1,000 lines in under 1 ms', times[2500] < 1);
}
