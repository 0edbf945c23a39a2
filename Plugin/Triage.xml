<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceBlockTriage" label="Coppice Block Triage"
                 class="vtkCoppiceBlockTriage" base_proxygroup="coppice_bases"
                 base_proxyname="ScalarFilter">
      <Documentation short_help="Reduce the dullest blocks."
                     long_help="Score blocks of data, reduce the dullest to their corners, and spread the rest over the ranks.">
        With Target Time, the share of reduced blocks adapts at each step, so that in situ
        visualisation keeps to a budget.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection" override="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkImageData" />
          <DataType value="vtkRectilinearGrid" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="arrays" attribute_type="any-except-field" />
        <Documentation>An image, a rectilinear grid or a HyperTreeGrid, or partitions of one.</Documentation>
      </InputProperty>
      <StringVectorProperty name="SelectInputScalars" label="Scalars" override="1"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The point or cell array to score.</Documentation>
      </StringVectorProperty>
      <OutputPort name="Blocks" index="0" />
      <OutputPort name="Scores" index="1" />
      <OutputPort name="History" index="2" />
      <IntVectorProperty name="BlockSize" command="SetBlockSize" number_of_elements="3"
                         default_values="16 16 16">
        <IntRangeDomain name="range" min="1 1 1" />
        <Documentation>The cells of a block along each axis. Blocks at the upper ends may be
        smaller. On a HyperTreeGrid the blocks are the trees.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Metric" command="SetMetric" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Range" value="0" />
          <Entry text="Variance" value="1" />
          <Entry text="Entropy" value="2" />
          <Entry text="Bytewise Entropy" value="3" />
          <Entry text="Trilinear" value="4" />
          <Entry text="FPZIP" value="5" />
          <Entry text="ZFP" value="6" />
          <Entry text="LZ4" value="7" />
          <Entry text="Array" value="8" />
        </EnumerationDomain>
        <Documentation>What makes a block interesting. Trilinear is the mean square error of keeping
        only its corners. FPZIP, ZFP and LZ4 are its compressed size, scaled to a full block, and
        Array is the mean of Scalars.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Bins" command="SetBins" number_of_elements="1" default_values="256">
        <IntRangeDomain name="range" min="2" max="4096" />
        <Documentation>The bins of the histogram.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Metric"
                                   value="2" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="BinRange" command="SetBinRange" number_of_elements="2"
                            default_values="0 0" panel_visibility="advanced">
        <Documentation>The range of the bins. Unless it ascends, it is that of all
        values.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Metric"
                                   value="2" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Percent" command="SetPercent" number_of_elements="1"
                            default_values="50">
        <DoubleRangeDomain name="range" min="0" max="100" />
        <Documentation>The share of the blocks, those with the lowest scores, that keep only their
        corners.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="enabled_state"
                                   property="TargetTime" value="0" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="MergeReduced" command="SetMergeReduced" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>A rank's reduced blocks become one unstructured grid. Filters and views spend
        time on each partition, however small, so this is what makes many small blocks
        cheap.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CloseCracks" command="SetCloseCracks" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Reduced blocks also keep the points that they share with full ones, so that
        contours have no cracks.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Redistribution" command="SetRedistribution" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="None" value="0" />
          <Entry text="Shuffle" value="1" />
          <Entry text="Round Robin" value="2" />
          <Entry text="Balanced" value="3" />
        </EnumerationDomain>
        <Documentation>How blocks are spread over the ranks. Balanced evens out their estimated
        cost, and moves few bytes.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <Documentation>The same seed gives the same shuffle.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Redistribution" value="1" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="Isosurfaces" command="AddIsosurface"
                            clean_command="ClearIsosurfaces" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="0">
        <DoubleRangeDomain name="range" />
        <Documentation>The values of Scalars that will be contoured. They make the estimate of each
        block's cost a count of its triangles.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TargetTime" command="SetTargetTime" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>If above 0, it replaces Percent: the seconds that each step of the pipeline
        may take, from this filter to the picture.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Controller" command="SetController" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Cost" value="0" />
          <Entry text="Secant" value="1" />
        </EnumerationDomain>
        <Documentation>How the percentage follows the time. Cost learns the time of the blocks'
        estimated cost. Secant is Algorithm 1 of Dorier et al.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ReportedTime" command="SetReportedTime" number_of_elements="1"
                            default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>If above 0, the seconds that the last step took, in place of the measured
        ones.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="ScoreCells" command="SetScoreCells" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Give each cell its block's Score. If the input has a cell array of that
        name, this one is Score2.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Isosurfaces">
        <Property name="Isosurfaces" />
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Coppice Parallel and In Situ" />
        <View type="RenderView" port="0" />
        <PipelineIcon name="GEOMETRY" port="0" />
        <RepresentationType view="RenderView" type="Coppice Surface" port="0" />
        <View type="None" port="1" />
        <View type="None" port="2" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
