program known;
var
  a, b, depth, mebibytes: longint;
  held: pointer;

function descend(left: longint): longint;
var
  frame: array[0..511] of byte;
begin
  fillchar(frame, sizeof(frame), 1);
  if left = 0 then descend := 0 else descend := descend(left - 1) + frame[left mod 512];
end;

begin
  readln(a, b, depth, mebibytes);
  getmem(held, mebibytes shl 20 + 1);
  fillchar(held^, mebibytes shl 20, 1);
  writeln(a + b + descend(depth) + mebibytes);
end.
