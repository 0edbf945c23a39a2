<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceFromAMR" label="Coppice From AMR" class="vtkCoppiceFromAMR">
      <Documentation short_help="Turn AMR, image or octree data into a HyperTreeGrid, without loss."
                     long_help="Turn AMR, image, rectilinear or octree-shaped unstructured data into a HyperTreeGrid, without loss.">
        Every cell that no finer one covers becomes a leaf with exactly its values. Coarse cells get
        averages, and space outside the data is masked. AMR readers load only the levels up to their
        Level, so raise that first. For data that is no tree, use Coppice Resample.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkImageData" />
          <DataType value="vtkRectilinearGrid" />
          <DataType value="vtkUnstructuredGrid" />
          <DataType value="vtkUniformGridAMR" />
        </DataTypeDomain>
        <Documentation>AMR with ratios 2, 3 or 4, an image, a rectilinear grid, or an unstructured
        grid whose cells are an octree's or quadtree's. All blocks of a composite make one
        grid.</Documentation>
      </InputProperty>
      <IntVectorProperty name="LeavesFrom" label="Leaves From" command="SetLeavesFrom"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Automatic" value="0" />
          <Entry text="Cells" value="1" />
          <Entry text="Points" value="2" />
        </EnumerationDomain>
        <Documentation>Whose values the leaves get. With Points, each point of an image or
        rectilinear grid gets a leaf around it. Automatic does that if such data has only point
        arrays.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MergeEqualSiblings" label="Merge Equal Siblings"
                         command="SetMergeEqualSiblings" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Make one leaf of siblings that are equal in all arrays.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CoarseLevels" label="Coarse Levels" command="SetCoarseLevels"
                         number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The most levels to put above the input's coarsest cells. With 0 those are the
        roots. With -1 there are at most 4096 roots, where the spacing allows.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
