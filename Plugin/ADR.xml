<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceADRTree" label="Coppice ADR Tree" class="vtkCoppiceADRTree"
                 base_proxygroup="coppice_bases" base_proxyname="SampleFilter">
      <Documentation short_help="Analysis-Driven Refinement (ADR): rank data by importance."
                     long_help="Build a priority tree over any dataset, by Analysis-Driven Refinement.">
        A cell is refined while the measure of the samples in it passes a threshold, so a leaf's
        depth, its Priority, tells how important they are. The tree does not depend on the input's
        grid.
      </Documentation>
      <IntVectorProperty name="Measure" command="SetMeasure" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Max" value="0" />
          <Entry text="Min" value="1" />
          <Entry text="Range" value="2" />
          <Entry text="Standard Deviation" value="3" />
          <Entry text="Entropy" value="4" />
          <Entry text="Closeness" value="5" />
          <Entry text="Feature Census" value="6" />
          <Entry text="Distance" value="7" />
        </EnumerationDomain>
        <Documentation>What is measured of the samples in a cell. Closeness is the least distance of
        a value from one of the values of interest. Feature Census counts connected regions within
        Feature Range. Distance is from Viewpoint to the cell.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Criterion" command="SetCriterion" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Automatic" value="0" />
          <Entry text="Above" value="1" />
          <Entry text="Below" value="2" />
        </EnumerationDomain>
        <Documentation>Refine where the measure is above or below the threshold. Automatic is below
        for Min, Closeness and Distance, and else above.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Threshold" command="SetThreshold" number_of_elements="1"
                            default_values="0">
        <ArrayRangeDomain name="scalar_range" default_mode="mid">
          <RequiredProperties>
            <Property function="Input" name="Input" />
            <Property function="ArraySelection" name="SelectInputScalars" />
            <Property function="ComponentSelection" name="SelectedComponent" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>A cell is refined if its measure passes this; equal is not
        enough.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="ThresholdMode" command="SetThresholdMode" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Absolute" value="0" />
          <Entry text="Percentage" value="1" />
        </EnumerationDomain>
        <Documentation>A percentage is of the measure of all samples. For Closeness it is of their
        range, and for Distance of that to the farthest corner. 90% of a negative Max or a positive
        Min is taken as 110%, so that it passes.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ValuesOfInterest" command="AddValueOfInterest"
                            clean_command="ClearValuesOfInterest" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="0">
        <DoubleRangeDomain name="range" />
        <Documentation>The values that Closeness looks for.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="5" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FeatureRange" command="SetFeatureRange" number_of_elements="2"
                            default_values="0 1">
        <Documentation>A sample belongs to a feature if its value lies within this, ends
        included.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="6" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="LinkLength" command="SetLinkLength" number_of_elements="1"
                            default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The points of a cloud are connected if they lie within this along each axis.
        0 means 1.5 times their mean spacing. Those of a mesh are connected by its
        cells.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="6" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Viewpoint" command="SetViewpoint" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>The point from which Distance is measured.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="7" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Bins" command="SetBins" number_of_elements="1" default_values="256">
        <IntRangeDomain name="range" min="2" max="4096" />
        <Documentation>The bins of the histogram.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="4" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="BinRange" command="SetBinRange" number_of_elements="2"
                            default_values="0 0" panel_visibility="advanced">
        <Documentation>The range of the bins. Unless it ascends, it is that of all samples, which
        takes one more reading.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Measure"
                                   value="4" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="MaxDepth" command="SetMaxDepth" number_of_elements="1"
                         default_values="6">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level: 0 is the roots, and -1 is as deep as
        possible.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MaxLeaves" command="SetMaxLeaves" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>If above 0, the most important cells are refined first, until there are this
        many visible leaves.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MinSamples" command="SetMinSamples" number_of_elements="1"
                            default_values="2" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="1" />
        <Documentation>The smallest partition: a cell with fewer samples is not
        refined. If it passes the threshold, it has the priority of the deepest leaves.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="RootCells" command="SetRootCells" number_of_elements="3"
                         default_values="1 1 1" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1 1 1" />
        <Documentation>The roots along each axis of the input's bounds. A flat axis has
        none.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Strategy" command="SetStrategy" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Top Down" value="0" />
          <Entry text="Bottom Up" value="1" />
        </EnumerationDomain>
        <Documentation>Both give the same tree. Bottom Up reads the data once, and Top Down at each
        level.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Analysis-Driven Refinement (ADR)" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface With Edges" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceADRSelect" label="Coppice ADR Select" class="vtkCoppiceADRSelect">
      <Documentation short_help="Analysis-Driven Refinement (ADR): extract the important points or cells."
                     long_help="Extract the points or cells that lie in a priority tree's most important leaves.">
        Select the data, and pick its Coppice ADR Tree as Tree in the dialog that opens. The output
        has the input's own arrays, and each element's Priority.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <Documentation>Any dataset or HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
      <InputProperty name="Tree" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <CoppiceInputDomain name="priorities" cell_arrays="Priority Measure" />
        <Documentation>The output of Coppice ADR Tree.</Documentation>
      </InputProperty>
      <IntVectorProperty name="Mode" command="SetMode" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Priority" value="0" />
          <Entry text="Budget" value="1" />
          <Entry text="Sample" value="2" />
        </EnumerationDomain>
        <Documentation>Keep the leaves of at least Min Priority, the most important up to a budget,
        or a random sample of every leaf.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MinPriority" command="SetMinPriority" number_of_elements="1"
                         default_values="-1">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The least priority that is kept; -1 is the highest that the tree
        has.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Mode"
                                   value="0" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="Budget" command="SetBudget" number_of_elements="1"
                            default_values="10000">
        <DoubleRangeDomain name="range" min="1" />
        <Documentation>The number of points or cells to keep. The first leaf that does not fit gives
        a random sample.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Mode"
                                   value="1" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="SamplesPerLeaf" command="SetSamplesPerLeaf"
                            number_of_elements="1" default_values="10">
        <DoubleRangeDomain name="range" min="1" />
        <Documentation>The most points or cells to keep of each leaf.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Mode"
                                   value="2" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Elements" command="SetElements" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Automatic" value="0" />
          <Entry text="Points" value="1" />
          <Entry text="Cells" value="2" />
        </EnumerationDomain>
        <Documentation>What to extract. Automatic is what the tree was built from. With a tree of
        points, a cell gets the best leaf among its points, and the other way round.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <Documentation>The same seed gives the same choice, on any number of ranks.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BatchCount" command="SetBatchCount" number_of_elements="1"
                         default_values="1">
        <IntRangeDomain name="range" min="1" />
        <Documentation>The selection is dealt into so many batches of whole leaves, for
        streaming.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Batch" command="SetBatch" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The batch to give, counted from 0.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BatchOrder" command="SetBatchOrder" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Priority" value="0" />
          <Entry text="Distance" value="1" />
        </EnumerationDomain>
        <Documentation>Which leaves come in the first batches.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Viewpoint" command="SetViewpoint" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>The nearest leaves to this come first.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="BatchOrder" value="1" />
        </Hints>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Analysis-Driven Refinement (ADR)" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceADRCameras" label="Coppice ADR Cameras" class="vtkCoppiceADRCameras">
      <Documentation short_help="Analysis-Driven Refinement (ADR): aim cameras at what matters."
                     long_help="Cluster a priority tree's deepest leaves into bounds and camera positions.">
        The leaves are clustered by seeded k-means. Each cluster gets a box, and a row in a table
        with a camera that sees all of it.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <CoppiceInputDomain name="priorities" cell_arrays="Priority Measure" />
        <Documentation>The output of Coppice ADR Tree.</Documentation>
      </InputProperty>
      <OutputPort name="Boxes" index="0" />
      <OutputPort name="Cameras" index="1" />
      <IntVectorProperty name="Clusters" command="SetClusters" number_of_elements="1"
                         default_values="4">
        <IntRangeDomain name="range" min="1" />
        <Documentation>The number of cameras, or fewer if there are not so many leaves.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MinPriority" command="SetMinPriority" number_of_elements="1"
                         default_values="-1">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The least priority of a leaf that counts; -1 is the highest that the tree
        has.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <Documentation>The same seed gives the same choice, on any number of ranks.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ViewAngle" command="SetViewAngle" number_of_elements="1"
                            default_values="30" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="1" max="179" />
        <Documentation>The cameras' view angle, in degrees.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Direction" command="SetDirection" number_of_elements="3"
                            default_values="0 0 0" panel_visibility="advanced">
        <Documentation>From a cluster towards its camera. If zero, outwards from the middle of the
        tree, or across the plane of a 2D tree.</Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Analysis-Driven Refinement (ADR)" />
        <View type="None" port="1" />
        <RepresentationType view="RenderView" type="Wireframe" port="0" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
