<problem>
  <statements>
    <statement language="english" path="statements/english/problem.tex"/>
    <statement language="english" path="statements/.pdf/english/problem.pdf"/>
  </statements>
  <judging>
    <testset name="tests">
      <time-limit>5000</time-limit>
      <memory-limit>268435456</memory-limit>
      <input-path-pattern>tests/%02d</input-path-pattern>
      <answer-path-pattern>tests/%02d.a</answer-path-pattern>
      <tests>
        <test method="manual" sample="true"/>
        <test method="generated" cmd="gen 20"/>
        <test method="generated" cmd="gen files"/>
        <test method="generated" cmd="gen files" from-file="last.txt"/>
      </tests>
    </testset>
  </judging>
  <files>
    <executables>
      <executable><source path="files/gen.c" type="c.gcc"/></executable>
    </executables>
  </files>
  <assets>
    <checker><source path="files/check.c" type="c.gcc"/></checker>
    <validators>
      <validator><source path="files/val.c" type="c.gcc"/></validator>
    </validators>
    <solutions>
      <solution tag="main"><source path="solutions/double.c" type="c.gcc"/></solution>
      <solution tag="wrong-answer"><source path="solutions/small.c" type="c.gcc"/></solution>
    </solutions>
  </assets>
</problem>
