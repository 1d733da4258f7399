<?xml version="1.0" encoding="utf-8" standalone="no"?>
<problem short-name="sum">
  <names><name language="russian" value="Сумма &amp; ещё"/></names>
  <statements>
    <statement language="russian" path="statements/.html/russian/problem.html" type="text/html"/>
    <statement language="russian" path="statements/russian/problem.tex" type="application/x-tex"/>
    <statement language="russian" path="statements/.pdf/russian/problem.pdf" type="application/pdf"/>
  </statements>
  <judging input-file="sum.in" output-file="">
    <testset name="pretests"><time-limit>1</time-limit></testset>
    <testset name="tests">
      <time-limit>1500</time-limit>
      <memory-limit>67108864</memory-limit>
      <test-count>3</test-count>
      <input-path-pattern>tests/%02d</input-path-pattern>
      <answer-path-pattern>tests/%02d.a</answer-path-pattern>
      <tests>
        <test group="big" method="manual" points="60.0" sample="true"/>
        <test group="big" method="generated" cmd="gen 2" points="0.0"/>
        <test group="small" method="manual" points="40.0"/>
      </tests>
      <groups>
        <group name="big" points-policy="complete-group">
          <dependencies><dependency group="small"/></dependencies>
        </group>
        <group name="small" points-policy="each-test"/>
      </groups>
    </testset>
  </judging>
  <files>
    <resources>
      <file path="files/testlib.h" type="h.g++"/>
      <file for-types="cpp.*" path="files/grader.cpp" type="cpp.g++17">
        <stages><stage name="compile"/></stages>
        <assets><asset name="solution"/></assets>
      </file>
    </resources>
  </files>
  <assets>
    <checker type="testlib">
      <source path="files/check.cpp" type="cpp.g++11"/>
      <testset><test-count>0</test-count></testset>
    </checker>
    <solutions>
      <solution tag="main"><source path="solutions/main.cpp" type="cpp.g++17"/></solution>
      <solution tag="rejected"><source path="solutions/old.py" type="python.2"/></solution>
    </solutions>
  </assets>
</problem>
