<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header
    problemName="pack.mps"
    solutionName="incumbent"
    solutionIndex="-1"
    objectiveValue="4.4199999995579997"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="129"
    solutionStatusString="all reachable solutions enumerated, integer optimal"
    solutionMethodString="mip"
    primalFeasible="1"
    dualFeasible="1"
    MIPNodes="1"
    MIPIterations="1"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="2.2100010710346396e-09"
    maxX="4.4444444469000013"
    maxSlack="4.4408920985006262e-16"/>
  <linearConstraints>
   <constraint name="need(north)" index="0" slack="4.4408920985006262e-16"/>
   <constraint name="need(south)" index="1" slack="0"/>
   <constraint name="room_in_the_store" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="bought(north)" index="0" value="0.60000000221000072"/>
   <variable name="bought(south)" index="1" value="-2.2100010710346396e-09"/>
   <variable name="drawn(north)" index="2" value="1.5555555530999987"/>
   <variable name="drawn(south)" index="3" value="4.4444444469000013"/>
   <variable name="packs" index="4" value="2"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="pack.mps"
    solutionName="p4"
    solutionIndex="0"
    objectiveValue="4.4199999995579997"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="2.2100010710346396e-09"
    maxX="4.4444444469000013"
    maxSlack="4.4408920985006262e-16"/>
  <linearConstraints>
   <constraint name="need(north)" index="0" slack="4.4408920985006262e-16"/>
   <constraint name="need(south)" index="1" slack="0"/>
   <constraint name="room_in_the_store" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="bought(north)" index="0" value="0.60000000221000072"/>
   <variable name="bought(south)" index="1" value="-2.2100010710346396e-09"/>
   <variable name="drawn(north)" index="2" value="1.5555555530999987"/>
   <variable name="drawn(south)" index="3" value="4.4444444469000013"/>
   <variable name="packs" index="4" value="2"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="pack.mps"
    solutionName="p2"
    solutionIndex="1"
    objectiveValue="4.5699999999999994"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="4.4408920985006262e-16"
    maxX="3.0000000000000004"
    maxSlack="4.4408920985006262e-16"/>
  <linearConstraints>
   <constraint name="need(north)" index="0" slack="4.4408920985006262e-16"/>
   <constraint name="need(south)" index="1" slack="0"/>
   <constraint name="room_in_the_store" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="bought(north)" index="0" value="2"/>
   <variable name="bought(south)" index="1" value="1.2999999999999994"/>
   <variable name="drawn(north)" index="2" value="-4.4408920985006262e-16"/>
   <variable name="drawn(south)" index="3" value="3.0000000000000004"/>
   <variable name="packs" index="4" value="1"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="pack.mps"
    solutionName="p1"
    solutionIndex="2"
    objectiveValue="5"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="4"
    maxSlack="0"/>
  <linearConstraints>
   <constraint name="need(north)" index="0" slack="0"/>
   <constraint name="need(south)" index="1" slack="0"/>
   <constraint name="room_in_the_store" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="bought(north)" index="0" value="2"/>
   <variable name="bought(south)" index="1" value="4"/>
   <variable name="drawn(north)" index="2" value="0"/>
   <variable name="drawn(south)" index="3" value="0"/>
   <variable name="packs" index="4" value="0"/>
  </variables>
 </CPLEXSolution>
</CPLEXSolutions>
