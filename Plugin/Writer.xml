<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="CoppiceWriter" label="Coppice Writer" class="vtkCoppiceWriter"
                 supports_parallel="1">
      <Documentation short_help="Write a HyperTreeGrid as .htg or VTKHDF."
                     long_help="Write the visible part of a HyperTreeGrid, from all ranks, as one .htg or VTKHDF file.">
        Nothing under a mask or a depth limit is written, and no ghosts. An earlier file is replaced
        only when the new one is whole.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection" panel_visibility="never">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <Documentation>A HyperTreeGrid, or a composite of the partitions of one.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>It ends in .htg or .vtkhdf, which tells the format.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Depth" command="SetDepth" number_of_elements="1" default_values="-1">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level to write: 0 is the roots, and -1 is all.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="WriteTimeSteps" command="SetWriteTimeSteps" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Write all time steps: into one VTKHDF file, or as name_0.htg, name_1.htg and
        so on.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="DataMode" command="SetDataMode" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Ascii" value="0" />
          <Entry text="Binary" value="1" />
          <Entry text="Appended" value="2" />
        </EnumerationDomain>
        <Documentation>How a .htg file holds its values. Appended is a quarter smaller than Binary,
        but ParaView 5.11 may need Coppice to read it.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CompressorType" command="SetCompressorType" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="None" value="0" />
          <Entry text="ZLib" value="1" />
          <Entry text="LZ4" value="2" />
          <Entry text="LZMA" value="3" />
        </EnumerationDomain>
        <Documentation>VTKHDF takes None and ZLib only.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CompressionLevel" command="SetCompressionLevel"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1" max="9" />
        <Documentation>From 1, the fastest, to 9, the smallest.</Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="htg vtkhdf hdf" file_description="HyperTreeGrid (Coppice)" />
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
