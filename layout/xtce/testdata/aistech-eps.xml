<?xml version="1.0" encoding="UTF-8"?>
<!-- Aistechsat-2's EPS beacon, with the names of package aistech. It passes over the headers and the checksums. -->
<SpaceSystem name="Aistechsat2" xmlns="http://www.omg.org/spec/XTCE/20180204">
  <TelemetryMetaData>
    <ParameterTypeSet>
      <IntegerParameterType name="u8"><IntegerDataEncoding sizeInBits="8"/></IntegerParameterType>
      <IntegerParameterType name="u16"><IntegerDataEncoding sizeInBits="16"/></IntegerParameterType>
      <IntegerParameterType name="u32"><IntegerDataEncoding sizeInBits="32"/></IntegerParameterType>
      <IntegerParameterType name="ms16"><UnitSet><Unit>ms</Unit></UnitSet><IntegerDataEncoding sizeInBits="16"/></IntegerParameterType>
      <IntegerParameterType name="mA16"><UnitSet><Unit>mA</Unit></UnitSet><IntegerDataEncoding sizeInBits="16"/></IntegerParameterType>
      <IntegerParameterType name="celsius"><UnitSet><Unit>°C</Unit></UnitSet><IntegerDataEncoding sizeInBits="16" encoding="twosComplement"/></IntegerParameterType>
      <FloatParameterType name="volts">
        <UnitSet><Unit>V</Unit></UnitSet>
        <IntegerDataEncoding sizeInBits="16">
          <DefaultCalibrator><PolynomialCalibrator><Term coefficient="0.001" exponent="1"/></PolynomialCalibrator></DefaultCalibrator>
        </IntegerDataEncoding>
      </FloatParameterType>
      <ArrayParameterType name="celsiusx6" arrayTypeRef="celsius">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>5</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="mA16x3" arrayTypeRef="mA16">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>2</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="mA16x6" arrayTypeRef="mA16">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>5</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="ms16x8" arrayTypeRef="ms16">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>7</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="u16x6" arrayTypeRef="u16">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>5</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="u32x2" arrayTypeRef="u32">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>1</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="u8x2" arrayTypeRef="u8">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>1</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="u8x8" arrayTypeRef="u8">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>7</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
      <ArrayParameterType name="voltsx3" arrayTypeRef="volts">
        <DimensionList><Dimension>
          <StartingIndex><FixedValue>0</FixedValue></StartingIndex><EndingIndex><FixedValue>2</FixedValue></EndingIndex>
        </Dimension></DimensionList>
      </ArrayParameterType>
    </ParameterTypeSet>
    <ParameterSet>
      <Parameter name="BeaconID" parameterTypeRef="u16"/>
      <Parameter name="OutputOffDelay" parameterTypeRef="ms16x8"/>
      <Parameter name="OutputOnDelay" parameterTypeRef="ms16x8"/>
      <Parameter name="CSPPingsLeft" parameterTypeRef="u8x2"/>
      <Parameter name="BootCause" parameterTypeRef="u8"/>
      <Parameter name="SunCurrent" parameterTypeRef="mA16"/>
      <Parameter name="InputCurrent" parameterTypeRef="mA16x3"/>
      <Parameter name="OutputCurrent" parameterTypeRef="mA16x6"/>
      <Parameter name="SystemCurrent" parameterTypeRef="mA16"/>
      <Parameter name="Temperature" parameterTypeRef="celsiusx6"/>
      <Parameter name="BatteryMode" parameterTypeRef="u8"/>
      <Parameter name="PowerPointMode" parameterTypeRef="u8"/>
      <Parameter name="BootCount" parameterTypeRef="u32"/>
      <Parameter name="Latchups" parameterTypeRef="u16x6"/>
      <Parameter name="CSPWatchdogCount" parameterTypeRef="u32x2"/>
      <Parameter name="GroundWatchdogCount" parameterTypeRef="u32"/>
      <Parameter name="I2CWatchdogCount" parameterTypeRef="u32"/>
      <Parameter name="Output" parameterTypeRef="u8x8"/>
      <Parameter name="GroundWatchdogLeft" parameterTypeRef="u32"/>
      <Parameter name="I2CWatchdogLeft" parameterTypeRef="u32"/>
      <Parameter name="Battery" parameterTypeRef="volts"/>
      <Parameter name="Boost" parameterTypeRef="voltsx3"/>
      <Parameter name="CSPWatchdogChannel" parameterTypeRef="u8x2"/>
    </ParameterSet>
    <ContainerSet>
      <SequenceContainer name="Report" abstract="true">
        <EntryList>
          <ParameterRefEntry parameterRef="BeaconID">
            <LocationInContainerInBits referenceLocation="containerStart"><FixedValue>224</FixedValue></LocationInContainerInBits>
          </ParameterRefEntry>
        </EntryList>
      </SequenceContainer>
      <SequenceContainer name="EPS">
        <EntryList>
          <ParameterRefEntry parameterRef="OutputOffDelay"/>
          <ParameterRefEntry parameterRef="OutputOnDelay"/>
          <ParameterRefEntry parameterRef="CSPPingsLeft"/>
          <ParameterRefEntry parameterRef="BootCause"/>
          <ParameterRefEntry parameterRef="SunCurrent"/>
          <ParameterRefEntry parameterRef="InputCurrent"/>
          <ParameterRefEntry parameterRef="OutputCurrent"/>
          <ParameterRefEntry parameterRef="SystemCurrent"/>
          <ParameterRefEntry parameterRef="Temperature"/>
          <ParameterRefEntry parameterRef="BatteryMode"/>
          <ParameterRefEntry parameterRef="PowerPointMode"/>
          <ParameterRefEntry parameterRef="BootCount"/>
          <ParameterRefEntry parameterRef="Latchups"/>
          <ParameterRefEntry parameterRef="CSPWatchdogCount"/>
          <ParameterRefEntry parameterRef="GroundWatchdogCount"/>
          <ParameterRefEntry parameterRef="I2CWatchdogCount"/>
          <ParameterRefEntry parameterRef="Output"/>
          <ParameterRefEntry parameterRef="GroundWatchdogLeft"/>
          <ParameterRefEntry parameterRef="I2CWatchdogLeft"/>
          <ParameterRefEntry parameterRef="Battery"/>
          <ParameterRefEntry parameterRef="Boost"/>
          <ParameterRefEntry parameterRef="CSPWatchdogChannel"/>
        </EntryList>
        <BaseContainer containerRef="Report">
          <RestrictionCriteria><Comparison parameterRef="BeaconID" value="2"/></RestrictionCriteria>
        </BaseContainer>
      </SequenceContainer>
    </ContainerSet>
  </TelemetryMetaData>
</SpaceSystem>
