<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceSlice" label="Coppice Slice" class="vtkCoppiceSlice"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Cut with any plane."
                     long_help="Cut the leaves of a HyperTreeGrid with any plane, into polygons.">
        Only the nodes that the plane cuts are visited. Each polygon has the cell data of its leaf.
        A plane exactly on cell faces gives each face once, from the cell at higher coordinates.
      </Documentation>
      <ProxyProperty name="CutFunction" label="Slice Type" command="SetCutFunction">
        <ProxyListDomain name="proxy_list">
          <Proxy group="implicit_functions" name="Plane" />
        </ProxyListDomain>
        <Documentation>The plane.</Documentation>
      </ProxyProperty>
      <DoubleVectorProperty name="ContourValues" label="Slice Offset Values" command="AddOffset"
                            clean_command="RemoveAllOffsets" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="1"
                            default_values="0" animateable="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range" />
        <Documentation>There is a slice at each of these distances along the normal.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MergePoints" label="Merge Points" command="SetMergePoints"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Whether polygons share the corners that coincide. Off is faster.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceAxisSlice" label="Coppice Axis Slice" class="vtkCoppiceAxisSlice">
      <Documentation short_help="Cut across an axis, and keep the trees."
                     long_help="Cut a HyperTreeGrid across an axis, into a HyperTreeGrid of one dimension less.">
        The slice keeps all levels, masks and arrays, so every HyperTreeGrid filter and
        representation works on it.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <CoppiceInputDomain name="dimension" min_dimension="2" />
        <Documentation>A 2D or 3D HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
      <DoubleVectorProperty name="Origin" command="SetOrigin" number_of_elements="3"
                            default_values="0 0 0" animateable="1">
        <BoundsDomain name="bounds" default_mode="mid">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>A point in the plane.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Normal" command="SetNormal" number_of_elements="3"
                            default_values="1 0 0">
        <Documentation>The plane lies across the axis nearest to this direction.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Plane" panel_widget="InteractivePlane">
        <Property function="Origin" name="Origin" />
        <Property function="Normal" name="Normal" />
        <Property function="Input" name="Input" />
      </PropertyGroup>
      <Hints>
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
        <ShowInMenu category="Coppice" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
