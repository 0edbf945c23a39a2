<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceResample" label="Coppice Resample" class="vtkCoppiceResample"
                 base_proxygroup="coppice_bases" base_proxyname="SampleFilter">
      <Documentation short_help="Reduce any dataset to a HyperTreeGrid."
                     long_help="Reduce the points or cells of any dataset to a HyperTreeGrid that meets an error bound or a budget of leaves.">
        Each cell gets the mean, the count and the deviations of the samples in it, and is refined
        while its error is above the bound. A new bound, budget, depth or region costs only its
        result. The field data tell the error reached.
      </Documentation>
      <IntVectorProperty name="Criterion" command="SetCriterion" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Standard Deviation" value="0" />
          <Entry text="Max Deviation" value="1" />
          <Entry text="Normalized Standard Deviation" value="2" />
          <Entry text="Normalized Max Deviation" value="3" />
          <Entry text="Sum of Squares" value="4" />
        </EnumerationDomain>
        <Documentation>The error of a cell: how its samples deviate from their mean. The normalized
        ones are divided by the mean's magnitude. Sum of Squares, the count times the variance,
        makes the most of a budget.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ErrorBound" command="SetErrorBound" number_of_elements="1"
                            default_values="0.1">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>A cell with a larger error is refined. The two plain deviations are in the
        array's own units; if you do not know its scale, set Leaf Budget.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="enabled_state"
                                   property="LeafBudget" value="0" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="LeafBudget" command="SetLeafBudget" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>If above 0, it replaces Error Bound: the largest errors are refined until
        there are this many visible leaves, on all ranks together.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MaxDepth" command="SetMaxDepth" number_of_elements="1"
                         default_values="8">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level: 0 is the roots, and -1 is as deep as
        possible.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RootCells" command="SetRootCells" number_of_elements="3"
                         default_values="2 2 2">
        <IntRangeDomain name="range" min="1 1 1" />
        <Documentation>The roots along each axis of the input's bounds. A flat axis has
        none.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="FillHoles" command="SetFillHoles" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>A leaf without samples is masked. With this, one whose centre lies in a cell
        of the input gets the values of that cell, or of its nearest point.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0">
        <ArrayListDomain name="array_list" input_domain_name="arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Further arrays to average. They must be point arrays if Scalars is one, and
        else cell arrays.</Documentation>
        <Hints>
          <NoDefault />
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="MeanFloor" command="SetMeanFloor" number_of_elements="1"
                            default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The normalized errors divide by at least this, which stops them from refining
        wherever the values cross zero.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RegionErrorBound" command="SetRegionErrorBound"
                            number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <Documentation>The bound within the region's box. If negative, there is no
        region.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RegionBounds" command="SetRegionBounds" number_of_elements="6"
                            default_values="-1e299 1e299 -1e299 1e299 -1e299 1e299">
        <BoundsDomain name="bounds" mode="data_bounds">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>The region's box: xmin, xmax, ymin, ymax, zmin, zmax.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RegionPosition" command="SetRegionPosition" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>Moves the box, after scaling. Dragging the widget sets it.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RegionScale" command="SetRegionScale" number_of_elements="3"
                            default_values="1 1 1">
        <Documentation>Multiplies the bounds. Dragging the widget sets it.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="UseRegionBounds" command="SetUseRegionBounds" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>If off, Region Position is the box's corner and Region Scale its
        size.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Region" panel_widget="InteractiveBox" panel_visibility="advanced">
        <Property function="Position" name="RegionPosition" />
        <Property function="Scale" name="RegionScale" />
        <Property function="ReferenceBounds" name="RegionBounds" />
        <Property function="UseReferenceBounds" name="UseRegionBounds" />
        <Property function="Input" name="Input" />
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Coppice Trees" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
