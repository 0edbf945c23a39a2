<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CoppiceRAMSESReader" label="Coppice RAMSES Reader"
                 class="vtkCoppiceRAMSESReader" base_proxygroup="coppice_bases"
                 base_proxyname="Reader">
      <Documentation short_help="Read a RAMSES output."
                     long_help="Read the mesh, hydrodynamics and gravity of a RAMSES output as a HyperTreeGrid.">
        Open the output's info_NNNNN.txt. Depth, Bounds and Cell Arrays limit what is read, as in
        Coppice Reader. Lengths and values are in code units; the field data has the units and the
        time.
      </Documentation>
      <IntVectorProperty name="RootLevel" command="SetRootLevel" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The RAMSES level whose cells are the roots, and from which Depth counts. It
        is never finer than levelmin. 0 takes up to 512 roots; raise it for hundreds of
        ranks.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ReaderFactory filename_patterns="info_*.txt info_*.TXT INFO_*.TXT"
                       file_description="RAMSES output (Coppice)" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
