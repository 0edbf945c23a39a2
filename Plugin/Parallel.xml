<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceRedistribute" label="Coppice Redistribute"
                 class="vtkCoppiceRedistribute" base_proxygroup="coppice_bases"
                 base_proxyname="GridFilter">
      <Documentation short_help="Balance the cells over the ranks."
                     long_help="Balance the visible cells of a HyperTreeGrid over the MPI ranks, along a space-filling curve.">
        Use it after a reader that runs on one rank, or after a threshold or crop that empties some.
        On one rank it does nothing.
      </Documentation>
      <IntVectorProperty name="AllowFinerRoots" command="SetAllowFinerRoots" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>If whole trees do not balance within 10%, make the cells of a finer level the
        roots. Leaves above that level are split into equal ones.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Parallel and In Situ" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceGhostCells" label="Coppice Ghost Cells" class="vtkCoppiceGhostCells"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Add the neighbouring cells of other ranks."
                     long_help="Add the cells of other MPI ranks that touch this rank's, as ghost cells.">
        Stock filters that look at neighbours need these. Coppice Contour fetches them by itself. On
        one rank it does nothing.
      </Documentation>
      <Hints>
        <ShowInMenu category="Coppice Parallel and In Situ" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
