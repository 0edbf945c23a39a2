<ServerManagerConfiguration>
  <!-- The properties of vtkCoppiceReaderBase. -->
  <ProxyGroup name="coppice_bases">
    <SourceProxy name="Reader">
      <StringVectorProperty name="FileName" command="AddFileName" clean_command="RemoveAllFileNames"
                            repeat_command="1" number_of_elements="0" animateable="0"
                            panel_visibility="never">
        <FileListDomain name="files" />
        <Documentation>A file, or a series of files that become time steps.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="CellsPerLevel" command="GetCellsPerLevel" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>The cells, coarse or leaf, that the file has on each level.</Documentation>
        <Hints>
          <Widget type="one_liner_wrapped" />
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Depth" command="SetDepth" number_of_elements="1" default_values="-1">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level to load: 0 is the roots, and -1 is all.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="FileBounds" command="GetFileBounds" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>The bounds of the whole grid.</Documentation>
        <Hints>
          <Widget type="one_liner_wrapped" />
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="Bounds" command="SetBounds" number_of_elements="6"
                            default_values="0 0 0 0 0 0">
        <Documentation>Load only the cells that meet this box: the least and greatest X, Y and Z.
        While all six are 0, the whole grid loads.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="CellArrayInfo" information_only="1">
        <ArraySelectionInformationHelper attribute_name="Cell" />
      </StringVectorProperty>
      <StringVectorProperty name="CellArrays" label="Cell Arrays" command="SetCellArrayStatus"
                            clean_command="ClearCellArrayStatus" repeat_command="1"
                            number_of_elements="0" number_of_elements_per_command="2"
                            element_types="2 0" information_property="CellArrayInfo">
        <ArraySelectionDomain name="array_list">
          <RequiredProperties>
            <Property function="ArrayList" name="CellArrayInfo" />
          </RequiredProperties>
        </ArraySelectionDomain>
        <Documentation>The arrays to load.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Loaded" command="GetLoaded" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>Whether Depth, Bounds or Cell Arrays leave part of the file out.</Documentation>
        <Hints>
          <Widget type="one_liner_wrapped" />
        </Hints>
      </StringVectorProperty>
      <IdTypeVectorProperty name="BytesRead" command="GetBytesRead" information_only="1"
                            number_of_elements="1" default_values="0" panel_visibility="never">
        <Documentation>What the first rank read in the last load.</Documentation>
      </IdTypeVectorProperty>
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper />
      </DoubleVectorProperty>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
