<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up satellite: one packet of telemetry, and two commands. -->
<SpaceSystem name="DemoSat" xmlns="http://www.omg.org/spec/XTCE/20180204">
  <TelemetryMetaData>
    <ParameterTypeSet>
      <IntegerParameterType name="u2"><IntegerDataEncoding sizeInBits="2"/></IntegerParameterType>
      <IntegerParameterType name="u5"><IntegerDataEncoding sizeInBits="5"/></IntegerParameterType>
      <IntegerParameterType name="u11"><IntegerDataEncoding sizeInBits="11"/></IntegerParameterType>
      <IntegerParameterType name="u14"><IntegerDataEncoding sizeInBits="14"/></IntegerParameterType>
      <IntegerParameterType name="u16"><IntegerDataEncoding sizeInBits="16"/></IntegerParameterType>
      <FloatParameterType name="voltage">
        <UnitSet><Unit>V</Unit></UnitSet>
        <IntegerDataEncoding sizeInBits="16">
          <DefaultCalibrator><PolynomialCalibrator><Term coefficient="0.001" exponent="1"/></PolynomialCalibrator></DefaultCalibrator>
        </IntegerDataEncoding>
      </FloatParameterType>
      <FloatParameterType name="temperature">
        <UnitSet><Unit>°C</Unit></UnitSet>
        <IntegerDataEncoding sizeInBits="8">
          <DefaultCalibrator>
            <PolynomialCalibrator><Term coefficient="-40" exponent="0"/><Term coefficient="0.5" exponent="1"/></PolynomialCalibrator>
          </DefaultCalibrator>
        </IntegerDataEncoding>
      </FloatParameterType>
      <EnumeratedParameterType name="heater">
        <IntegerDataEncoding sizeInBits="8"/>
        <EnumerationList><Enumeration value="0" label="OFF"/><Enumeration value="1" label="AUTO"/></EnumerationList>
      </EnumeratedParameterType>
    </ParameterTypeSet>
    <ParameterSet>
      <Parameter name="VersionAndFlags" parameterTypeRef="u5"/>
      <Parameter name="APID" parameterTypeRef="u11"/>
      <Parameter name="SequenceFlags" parameterTypeRef="u2"/>
      <Parameter name="SequenceCount" parameterTypeRef="u14"/>
      <Parameter name="Length" parameterTypeRef="u16"/>
      <Parameter name="Battery" parameterTypeRef="voltage"/>
      <Parameter name="Heater" parameterTypeRef="heater"/>
      <Parameter name="Target" parameterTypeRef="temperature"/>
    </ParameterSet>
    <ContainerSet>
      <SequenceContainer name="Packet" abstract="true">
        <EntryList>
          <ParameterRefEntry parameterRef="VersionAndFlags"/>
          <ParameterRefEntry parameterRef="APID"/>
          <ParameterRefEntry parameterRef="SequenceFlags"/>
          <ParameterRefEntry parameterRef="SequenceCount"/>
          <ParameterRefEntry parameterRef="Length"/>
        </EntryList>
      </SequenceContainer>
      <SequenceContainer name="Status">
        <EntryList>
          <ParameterRefEntry parameterRef="Battery"/>
          <ParameterRefEntry parameterRef="Heater"/>
          <ParameterRefEntry parameterRef="Target"/>
        </EntryList>
        <BaseContainer containerRef="Packet">
          <RestrictionCriteria><Comparison parameterRef="APID" value="100"/></RestrictionCriteria>
        </BaseContainer>
      </SequenceContainer>
    </ContainerSet>
  </TelemetryMetaData>
  <CommandMetaData>
    <ArgumentTypeSet>
      <IntegerArgumentType name="opcode"><IntegerDataEncoding sizeInBits="8"/></IntegerArgumentType>
      <EnumeratedArgumentType name="heaterMode" baseType="heater"/>
      <FloatArgumentType name="target" baseType="temperature">
        <ValidRangeSet><ValidRange minInclusive="-10" maxInclusive="30"/></ValidRangeSet>
      </FloatArgumentType>
    </ArgumentTypeSet>
    <MetaCommandSet>
      <MetaCommand name="Command" abstract="true">
        <ArgumentList><Argument name="opcode" argumentTypeRef="opcode"/></ArgumentList>
        <CommandContainer name="CommandPacket">
          <EntryList>
            <FixedValueEntry name="identification" binaryValue="1065" sizeInBits="16"/>
            <FixedValueEntry name="sequenceFlags" binaryValue="03" sizeInBits="2"/>
            <FixedValueEntry name="sequenceCount" binaryValue="0000" sizeInBits="14"/>
            <FixedValueEntry name="length" binaryValue="0000" sizeInBits="16"/>
            <ArgumentRefEntry argumentRef="opcode"/>
          </EntryList>
        </CommandContainer>
        <VerifierSet><CompleteVerifier><ContainerRef containerRef="Status"/></CompleteVerifier></VerifierSet>
      </MetaCommand>
      <MetaCommand name="GetStatus" shortDescription="Asks for the status">
        <AncillaryDataSet><AncillaryData name="Repeatable">true</AncillaryData></AncillaryDataSet>
        <BaseMetaCommand metaCommandRef="Command">
          <ArgumentAssignmentList><ArgumentAssignment argumentName="opcode" argumentValue="1"/></ArgumentAssignmentList>
        </BaseMetaCommand>
      </MetaCommand>
      <MetaCommand name="SetHeater" shortDescription="Sets the battery's heater">
        <BaseMetaCommand metaCommandRef="Command">
          <ArgumentAssignmentList><ArgumentAssignment argumentName="opcode" argumentValue="2"/></ArgumentAssignmentList>
        </BaseMetaCommand>
        <ArgumentList>
          <Argument name="mode" argumentTypeRef="heaterMode" initialValue="AUTO"/>
          <Argument name="target" argumentTypeRef="target"/>
        </ArgumentList>
        <CommandContainer name="SetHeaterPacket">
          <EntryList>
            <ArgumentRefEntry argumentRef="mode"/>
            <ArgumentRefEntry argumentRef="target"/>
          </EntryList>
          <BaseContainer containerRef="CommandPacket"/>
        </CommandContainer>
      </MetaCommand>
    </MetaCommandSet>
  </CommandMetaData>
</SpaceSystem>
