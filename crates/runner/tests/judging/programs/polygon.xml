<problem>
  <judging>
    <testset name="tests">
      <time-limit>5000</time-limit>
      <memory-limit>67108864</memory-limit>
      <input-path-pattern>%d</input-path-pattern>
      <answer-path-pattern>%d.a</answer-path-pattern>
      <tests>TESTS</tests>
      <groups>GROUPS</groups>
    </testset>
  </judging>
  <assets>
    <checker><source path="length_points.c"/></checker>
  </assets>
</problem>
