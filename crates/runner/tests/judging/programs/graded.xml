<problem>
  <judging>
    <testset name="tests">
      <time-limit>20000</time-limit>
      <memory-limit>268435456</memory-limit>
      <test-count>1</test-count>
      <input-path-pattern>tests/%02d</input-path-pattern>
      <answer-path-pattern>tests/%02d.a</answer-path-pattern>
    </testset>
  </judging>
  <files>
    <resources>
      <file for-types="TYPES" path="GRADER">
        <stages><stage name="compile"/></stages>
        <assets><asset name="solution"/></assets>
      </file>
    </resources>
  </files>
  <assets>
    <checker><source path="files/check.py" type="python.3"/></checker>
  </assets>
</problem>
