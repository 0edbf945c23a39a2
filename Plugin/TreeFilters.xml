<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceDepthLimit" label="Coppice Depth Limit" class="vtkCoppiceDepthLimit"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Hide the levels below a depth."
                     long_help="Hide the levels of a HyperTreeGrid below a depth, or below what a cell budget allows.">
        The cells at the limit act as leaves and show their stored values, which Coppice Evaluate
        Coarse can compute first. Nothing is copied, and an earlier, lower limit stays.
      </Documentation>
      <IntVectorProperty name="Depth" command="SetDepth" number_of_elements="1" default_values="3">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level kept: 0 is the roots, and -1 is all.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="enabled_state"
                                   property="CellBudget" value="0" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="CellBudget" command="SetCellBudget" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>If above 0, it replaces Depth by the deepest level down to which there are
        at most this many visible cells, coarse ones included, on all ranks and in all blocks
        together.</Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceEvaluateCoarse" label="Coppice Evaluate Coarse"
                 class="vtkCoppiceEvaluateCoarse" base_proxygroup="coppice_bases"
                 base_proxyname="GridFilter">
      <Documentation short_help="Compute coarse cells from their children."
                     long_help="Give each coarse cell of a HyperTreeGrid the minimum, maximum, sum or average of its children.">
        Use it before Coppice Depth Limit: Max keeps a hot spot visible at any depth, and an average
        keeps the total. Leaves do not change.
      </Documentation>
      <IntVectorProperty name="Operator" command="SetOperator" number_of_elements="1"
                         default_values="4">
        <EnumerationDomain name="enum">
          <Entry text="Min" value="0" />
          <Entry text="Max" value="1" />
          <Entry text="Sum" value="2" />
          <Entry text="Average" value="3" />
          <Entry text="Unmasked Average" value="4" />
          <Entry text="Elder Child" value="5" />
          <Entry text="Splatting Average" value="6" />
        </EnumerationDomain>
        <Documentation>Min, Max, Sum, Unmasked Average and Elder Child (the first) look at the
        unmasked children only. Average and Splatting Average take Default for a masked child, and
        divide by all children and by those along one face.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Default" command="SetDefault" number_of_elements="1"
                            default_values="0">
        <Documentation>What a masked child counts as in the Average and the Splatting
        Average.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Operator"
                                   values="3 6" />
        </Hints>
      </DoubleVectorProperty>
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0">
        <ArrayListDomain name="array_list" input_domain_name="cell_arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The arrays to evaluate; if none is chosen, all. The others, and arrays of
        bits or strings, pass unchanged.</Documentation>
        <Hints>
          <NoDefault />
        </Hints>
      </StringVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Trees" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceThreshold" label="Coppice Threshold" class="vtkCoppiceThreshold"
                 base_proxygroup="coppice_bases" base_proxyname="ScalarFilter">
      <Documentation short_help="Keep the leaves within a range."
                     long_help="Mask the leaves of a HyperTreeGrid whose value is outside a range.">
        The result shares the input's trees and arrays, and adds one bit per cell. NaN is never
        kept, and a coarse cell with no visible leaf is masked too.
      </Documentation>
      <DoubleVectorProperty name="LowerThreshold" command="SetLowerThreshold"
                            number_of_elements="1" default_values="-1e299">
        <ArrayRangeDomain name="range" default_mode="min">
          <RequiredProperties>
            <Property function="Input" name="Input" />
            <Property function="ArraySelection" name="SelectInputScalars" />
            <Property function="ComponentSelection" name="SelectedComponent" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>The least value kept.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="UpperThreshold" command="SetUpperThreshold"
                            number_of_elements="1" default_values="1e299">
        <ArrayRangeDomain name="range" default_mode="max">
          <RequiredProperties>
            <Property function="Input" name="Input" />
            <Property function="ArraySelection" name="SelectInputScalars" />
            <Property function="ComponentSelection" name="SelectedComponent" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>The greatest value kept.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Invert" command="SetInvert" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Keep the leaves outside the range instead.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceCrop" label="Coppice Crop" class="vtkCoppiceCrop"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Keep the cells that meet a box."
                     long_help="Keep the cells of a HyperTreeGrid that overlap an axis-aligned box.">
        Trees outside the box are dropped, and cells outside it in the other trees are masked. No
        cell is cut, and nothing is copied.
      </Documentation>
      <DoubleVectorProperty name="Bounds" command="SetBounds" number_of_elements="6"
                            default_values="-1e299 1e299 -1e299 1e299 -1e299 1e299">
        <BoundsDomain name="bounds" mode="data_bounds">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>The box: xmin, xmax, ymin, ymax, zmin, zmax.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Position" command="SetPosition" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>Moves the box, after scaling. Dragging the widget sets it.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Scale" command="SetScale" number_of_elements="3"
                            default_values="1 1 1">
        <Documentation>Multiplies the bounds. Dragging the widget sets it.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="UseBounds" command="SetUseBounds" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>If off, Position is the box's corner and Scale its size.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Box" panel_widget="InteractiveBox">
        <Property function="Position" name="Position" />
        <Property function="Scale" name="Scale" />
        <Property function="ReferenceBounds" name="Bounds" />
        <Property function="UseReferenceBounds" name="UseBounds" />
        <Property function="Input" name="Input" />
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceContour" label="Coppice Contour" class="vtkCoppiceContour"
                 base_proxygroup="coppice_bases" base_proxyname="ScalarFilter">
      <Documentation short_help="Make isosurfaces, isolines or isopoints."
                     long_help="Contour the leaves of a HyperTreeGrid, without cracks between levels or ranks.">
        The contour lies on the dual grid, which joins the centres of neighbouring leaves, and ends
        at masked and NaN cells. While the input stays the same, a new isovalue costs only its
        surface.
      </Documentation>
      <StringVectorProperty name="SelectInputScalars" label="Contour By" override="1"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="cell_arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The cell array to contour.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="ContourValues" label="Isosurfaces" command="SetValue"
                            set_number_command="SetNumberOfContours" repeat_command="1"
                            number_of_elements="0" number_of_elements_per_command="1" use_index="1"
                            animateable="1">
        <ArrayRangeDomain name="scalar_range">
          <RequiredProperties>
            <Property function="Input" name="Input" />
            <Property function="ArraySelection" name="SelectInputScalars" />
            <Property function="ComponentSelection" name="SelectedComponent" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>The values at which to contour.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="ComputeNormals" command="SetComputeNormals" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>Give a surface point normals, for smooth shading. They point to the lower
        values.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ExtendToBoundary" command="SetExtendToBoundary"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Carry the contour on from the outermost cell centres to the domain's
        edge.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="InterpolateArrays" command="SetInterpolateArrays"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Interpolate the other cell arrays to the points.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Isosurfaces">
        <Property name="ContourValues" />
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Coppice" />
        <Visibility replace_input="1" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceCensus" label="Coppice Census" class="vtkCoppiceCensus"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Count the visible cells per level."
                     long_help="Make a table of the visible cells and leaves on each level of a HyperTreeGrid.">
        The Information panel counts masked cells and those below a depth limit too. TotalCells is
        what Coppice Depth Limit compares with its CellBudget.
      </Documentation>
      <Hints>
        <ShowInMenu category="Coppice Trees" />
        <View type="SpreadSheetView" />
        <Visibility replace_input="0" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
