<ServerManagerConfiguration>
  <!-- Properties that several filters inherit. No base derives from another, as ParaView loses an
       override that is made in one. Hints are not here, as a proxy's own replace all of them. -->
  <ProxyGroup name="coppice_bases">
    <SourceProxy name="GridFilter">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="cell_arrays" attribute_type="cell" optional="1" />
        <Documentation>A HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
    </SourceProxy>

    <SourceProxy name="ScalarFilter">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="cell_arrays" attribute_type="cell" />
        <Documentation>A HyperTreeGrid with a cell array, or a composite of them.</Documentation>
      </InputProperty>
      <StringVectorProperty name="SelectInputScalars" label="Scalars"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="cell_arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The cell array to work on.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="SelectedComponent" label="Selected Component"
                         command="SetSelectedComponent" number_of_elements="1"
                         default_values="65535">
        <EnumerationDomain name="enum">
          <Entry text="Magnitude" value="65535" />
          <Entry text="X" value="0" />
          <Entry text="Y" value="1" />
          <Entry text="Z" value="2" />
          <Entry text="Component 3" value="3" />
          <Entry text="Component 4" value="4" />
          <Entry text="Component 5" value="5" />
          <Entry text="Component 6" value="6" />
          <Entry text="Component 7" value="7" />
          <Entry text="Component 8" value="8" />
        </EnumerationDomain>
        <Documentation>What to use of an array with several components. An array of one component
        gives its signed value as its magnitude.</Documentation>
      </IntVectorProperty>
    </SourceProxy>

    <SourceProxy name="SampleFilter">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="arrays" attribute_type="any-except-field" />
        <Documentation>Any dataset or HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
      <StringVectorProperty name="SelectInputScalars" label="Scalars"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The point or cell array that decides. A cell counts as one sample, at
        its centre.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="SelectedComponent" label="Selected Component"
                         command="SetSelectedComponent" number_of_elements="1"
                         default_values="65535">
        <EnumerationDomain name="enum">
          <Entry text="Magnitude" value="65535" />
          <Entry text="X" value="0" />
          <Entry text="Y" value="1" />
          <Entry text="Z" value="2" />
          <Entry text="Component 3" value="3" />
          <Entry text="Component 4" value="4" />
          <Entry text="Component 5" value="5" />
          <Entry text="Component 6" value="6" />
          <Entry text="Component 7" value="7" />
          <Entry text="Component 8" value="8" />
        </EnumerationDomain>
        <Documentation>What to use of an array with several components. An array of one component
        gives its signed value as its magnitude.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="FillValues" command="AddFillValue" clean_command="ClearFillValues"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" />
        <Documentation>Values that stand for no value, such as land in ocean data. They are left
        out, as NaN and infinities always are.</Documentation>
      </DoubleVectorProperty>
    </SourceProxy>

    <RepresentationProxy name="RayCastRepresentation">
      <!-- These follow the properties of the same name that every display has. -->
      <StringVectorProperty name="ColorArrayName" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2" />
      <ProxyProperty name="LookupTable" command="SetLookupTable" />
      <DoubleVectorProperty name="DiffuseColor" command="SetDiffuseColor" number_of_elements="3"
                            default_values="1 1 1" />
      <DoubleVectorProperty name="Position" command="SetPosition" number_of_elements="3"
                            default_values="0 0 0" />
      <DoubleVectorProperty name="Scale" command="SetScale" number_of_elements="3"
                            default_values="1 1 1" />
      <DoubleVectorProperty name="Orientation" command="SetOrientation" number_of_elements="3"
                            default_values="0 0 0" />
      <DoubleVectorProperty name="Origin" command="SetOrigin" number_of_elements="3"
                            default_values="0 0 0" />
      <DoubleVectorProperty name="UserTransform" command="SetUserTransform" number_of_elements="16"
                            argument_is_array="1"
                            default_values="1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1" />
    </RepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
