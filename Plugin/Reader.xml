<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CoppiceReader" label="Coppice Reader" class="vtkCoppiceReader"
                 base_proxygroup="coppice_bases" base_proxyname="Reader">
      <Documentation short_help="Read a HyperTreeGrid file."
                     long_help="Read a HyperTreeGrid from .htg, .phtg and VTKHDF files.">
        Only the levels down to Depth (0 is the roots, -1 all), the box in Bounds (all 0 for none)
        and the ticked Cell Arrays are read, so a grid too large for the machine opens by its top
        levels. Under MPI each rank reads its own trees.
      </Documentation>
      <Hints>
        <ReaderFactory extensions="htg phtg vtkhdf hdf hdf5 h5 HTG PHTG VTKHDF HDF HDF5 H5"
                       file_description="HyperTreeGrid (Coppice)" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
