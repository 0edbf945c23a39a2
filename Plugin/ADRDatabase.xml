<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CoppiceADRReader" label="Coppice ADR Reader" class="vtkCoppiceADRReader">
      <Documentation short_help="Analysis-Driven Refinement (ADR): read a partition database."
                     long_help="Read the samples of a partition database by priority, box, time and variable.">
        Each sample becomes a vertex, with its values and its Priority. Only the partitions asked
        for are read.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files" />
        <Documentation>The database.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="MinPriority" command="SetMinPriority" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>The least priority to read; -1 is the highest of each step.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Bounds" command="SetBounds" number_of_elements="6"
                            default_values="0 0 0 0 0 0">
        <Documentation>Read only the samples in this box: the least and greatest X, Y and Z. While
        all six are 0, all are read.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="PointArrayInfo" information_only="1" number_of_elements_per_command="2"
                            command="GetPointArraySelection" si_class="vtkSIDataArraySelectionProperty" />
      <StringVectorProperty name="PointArrays" command="GetPointArraySelection" element_types="2 0"
                            information_property="PointArrayInfo" number_of_elements_per_command="2"
                            repeat_command="1" si_class="vtkSIDataArraySelectionProperty">
        <ArraySelectionDomain name="array_list">
          <RequiredProperties>
            <Property function="ArrayList" name="PointArrayInfo" />
          </RequiredProperties>
        </ArraySelectionDomain>
        <Documentation>The variables to read.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper />
      </DoubleVectorProperty>
      <Hints>
        <ReaderFactory extensions="adr ADR" file_description="Partition database (Coppice)" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceADRWriter" label="Coppice ADR Writer" class="vtkCoppiceADRWriter">
      <Documentation short_help="Analysis-Driven Refinement (ADR): store partitions in a database."
                     long_help="Add the samples in each leaf of a priority tree to a partition database in SQLite.">
        Select the data, and pick its Coppice ADR Tree as Tree in the dialog that opens. Each update
        writes its time step in one transaction, and replaces these arrays at that time. The output
        is a table of what was written.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="arrays" attribute_type="any-except-field" optional="1" />
        <Documentation>Any dataset or HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
      <InputProperty name="Tree" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <CoppiceInputDomain name="priorities" cell_arrays="Priority Measure" />
        <Documentation>The output of Coppice ADR Tree.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" default_values="partitions.adr">
        <FileListDomain name="files" />
        <Documentation>The database, which is created if need be.</Documentation>
        <Hints>
          <AcceptAnyFile />
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Full" value="0" />
          <Entry text="Compressed" value="1" />
          <Entry text="Sampled" value="2" />
        </EnumerationDomain>
        <Documentation>Store all samples, all compressed without loss, or a random sample of each
        partition.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="SamplesPerLeaf" command="SetSamplesPerLeaf"
                            number_of_elements="1" default_values="100">
        <DoubleRangeDomain name="range" min="1" />
        <Documentation>The most samples to store of each partition.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Scheme"
                                   value="2" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <Documentation>The same seed gives the same choice, on any number of ranks.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MinPriority" command="SetMinPriority" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="-1" />
        <Documentation>Partitions of a lower priority are left out; -1 is the highest that the tree
        has.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0">
        <ArrayListDomain name="array_list" input_domain_name="arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The arrays to store; all numeric ones if none is chosen. They must lie on the
        points if the tree was built from points, and else on the cells.</Documentation>
        <Hints>
          <NoDefault />
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="WriteTimeSteps" command="SetWriteTimeSteps" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Write every time step of the input, and not only the current
        one. These arrays are then removed from the other times within the input's
        range.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Analysis-Driven Refinement (ADR)" />
        <Visibility replace_input="0" />
        <View type="SpreadSheetView" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
