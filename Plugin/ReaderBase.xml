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
      <!-- ParaView's default dock has room for about seven rows, so the long texts come last. -->
      <StringVectorProperty name="Contents" command="GetContents" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>The levels and cells that the file has in all.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Depth" command="SetDepth" number_of_elements="1" default_values="-1">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The deepest level to load: 0 is the roots, and -1 is all.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Bounds" command="SetBounds" number_of_elements="6"
                            default_values="0 0 0 0 0 0">
        <Documentation>Load only the cells that meet this box: the least and greatest X, Y and Z.
        While all six are 0, the whole grid loads.</Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="X min" />
            <ComponentLabel component="1" label="X max" />
            <ComponentLabel component="2" label="Y min" />
            <ComponentLabel component="3" label="Y max" />
            <ComponentLabel component="4" label="Z min" />
            <ComponentLabel component="5" label="Z max" />
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="DragBounds" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Show a box in the view. Dragging it, or the handle on one of its faces, sets
        Bounds.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="WholeBounds" command="GetWholeBounds" information_only="1"
                            number_of_elements="6" default_values="0 0 0 0 0 0"
                            panel_visibility="default">
        <Documentation>File Bounds as six numbers.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="BoxSize" label="Size" is_internal="1" number_of_elements="3"
                            default_values="1 1 1">
        <Documentation>The sides of Bounds.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="BoxCorner" label="Corner" is_internal="1" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>The least X, Y and Z of Bounds.</Documentation>
      </DoubleVectorProperty>
      <!-- The panel leaves out a group whose properties are all internal, so WholeBounds is in it.
           The box starts hidden, as it would take the drags that are meant for the camera. -->
      <PropertyGroup label="Box" panel_widget="InteractiveBox">
        <Property function="Whole" name="WholeBounds" />
        <Property function="Position" name="BoxCorner" />
        <Property function="Scale" name="BoxSize" />
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="DragBounds"
                                   value="1" />
        </Hints>
      </PropertyGroup>
      <StringVectorProperty name="FileBounds" command="GetFileBounds" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <!-- This serves the box above, as no domain may require its own property. -->
        <CoppiceBoxDomain name="box">
          <RequiredProperties>
            <Property function="Bounds" name="Bounds" />
            <Property function="Whole" name="WholeBounds" />
            <Property function="Corner" name="BoxCorner" />
            <Property function="Size" name="BoxSize" />
          </RequiredProperties>
        </CoppiceBoxDomain>
        <Documentation>The bounds of the whole grid.</Documentation>
        <Hints>
          <Widget type="one_liner_wrapped" />
        </Hints>
      </StringVectorProperty>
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
      <StringVectorProperty name="CellsPerLevel" command="GetCellsPerLevel" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>The cells, coarse or leaf, that the file has on each level.</Documentation>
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
