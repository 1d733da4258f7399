program table;
var
  line, task: string;
  n, i: int64;
  held: pointer;

function recurse(depth: int64): int64;
begin
  if depth = 0 then recurse := 0 else recurse := recurse(depth - 1) + 1;
end;

begin
  readln(line);
  task := copy(line, 1, pos(' ', line) - 1);
  val(copy(line, length(task) + 2, 20), n, i);
  if task = 'crash' then n := n div (n - n * length(task) div 5);
  while task = 'spin' do;
  if task = 'flood' then for i := 1 to n do writeln('':1023);
  if task = 'hold' then
  begin
    getmem(held, n shl 20);
    fillchar(held^, n shl 20, 1);
  end;
  if task = 'recurse' then n := recurse(n);
  writeln(n);
end.
