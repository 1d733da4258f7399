program sum;
{$APPTYPE CONSOLE}
uses Math;

function Add(a, b: Integer): Integer;
begin
  Result := Max(a, b) + Min(a, b);
end;

var a, b: Integer;
begin
  ReadLn(a, b);
  WriteLn(Add(a, b));
end.
