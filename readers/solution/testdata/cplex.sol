<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="pack.mps"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="4.4199999999999999"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="1"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="4.4408920985006262e-16"
   maxX="4.4444444444444446"
   maxSlack="4.4408920985006262e-16"/>
 <linearConstraints>
  <constraint name="need(north)" index="0" slack="4.4408920985006262e-16"/>
  <constraint name="need(south)" index="1" slack="0"/>
  <constraint name="room_in_the_store" index="2" slack="0"/>
 </linearConstraints>
 <variables>
  <variable name="bought(north)" index="0" value="0.59999999999999964"/>
  <variable name="bought(south)" index="1" value="0"/>
  <variable name="drawn(north)" index="2" value="1.5555555555555554"/>
  <variable name="drawn(south)" index="3" value="4.4444444444444446"/>
  <variable name="packs" index="4" value="2"/>
 </variables>
</CPLEXSolution>
