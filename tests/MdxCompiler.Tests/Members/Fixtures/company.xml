<Schema name="Company">
  <Dimension name="Place">
    <Hierarchy hasAll="true" primaryKey="id">
      <Table name="places"/>
      <Level name="Country" column="country"/>
      <Level name="State" column="state" hideMemberIf="IfParentsName"/>
      <Level name="City" column="city"/>
    </Hierarchy>
  </Dimension>
  <Cube name="Sales">
    <Table name="sales"/>
    <DimensionUsage name="Place" source="Place" foreignKey="place"/>
    <Dimension name="Time" type="TimeDimension">
      <Hierarchy hasAll="true">
        <Level name="Year" column="year" type="Numeric" levelType="TimeYears"/>
        <Level name="Quarter" column="quarter" levelType="TimeQuarters"/>
      </Hierarchy>
    </Dimension>
    <Dimension name="Staff" foreignKey="person">
      <Hierarchy hasAll="true" primaryKey="id">
        <Table name="staff"/>
        <Level name="Person" column="id" type="Numeric" nameColumn="name" parentColumn="boss">
          <Property name="Title" column="title"/>
        </Level>
      </Hierarchy>
    </Dimension>
    <Dimension name="Size">
      <Hierarchy hasAll="true">
        <Level name="Size" column="size" type="Numeric"/>
      </Hierarchy>
    </Dimension>
    <Measure name="Units" column="units" aggregator="sum" formatString="0.0"/>
    <Measure name="Sales" column="units" aggregator="count"/>
    <CalculatedMember name="Double" dimension="Measures" formula="2 * [Measures].[Units]" formatString="0.00">
      <CalculatedMemberProperty name="MEMBER_ORDINAL" value="20"/>
    </CalculatedMember>
    <CalculatedMember name="Quadruple" dimension="Measures" formula="2 * [Measures].[Double]"/>
  </Cube>
  <Cube name="Stock" defaultMeasure="Pairs">
    <Table name="stock"/>
    <DimensionUsage name="Place" source="Place" foreignKey="place"/>
    <Measure name="Items" column="items" aggregator="sum"/>
    <CalculatedMember name="Pairs" dimension="Measures" formula="[Measures].[Items] / 2"/>
  </Cube>
  <VirtualCube name="Both">
    <VirtualCubeDimension name="Place"/>
    <VirtualCubeDimension cubeName="Sales" name="Size"/>
    <VirtualCubeMeasure cubeName="Sales" name="[Measures].[Units]"/>
    <VirtualCubeMeasure cubeName="Stock" name="[Measures].[Items]"/>
    <VirtualCubeMeasure cubeName="Sales" name="[Measures].[Quadruple]"/>
  </VirtualCube>
</Schema>
