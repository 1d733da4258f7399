var
  task: string;
  huge: pointer;
begin
  readln(task);
  if task = 'huge' then getmem(huge, int64(1) shl 60);
  writeln(stderr, 'Runtime error 203, EOutOfMemory');
  halt(1);
end.
