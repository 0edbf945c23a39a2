<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceLeaves" label="Coppice Leaves" class="vtkCoppiceLeaves"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Convert the visible leaves for stock filters."
                     long_help="Convert a HyperTreeGrid's visible leaves to an unstructured grid, which all of ParaView's filters take.">
        Coarse, masked and ghost cells are left out, so that sums, means and histograms count each
        leaf once, on any number of ranks.
      </Documentation>
      <IntVectorProperty name="Form" command="SetForm" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Cells" value="0" />
          <Entry text="Centers" value="1" />
          <Entry text="Dual" value="2" />
        </EnumerationDomain>
        <Documentation>Cells gives a cell for each leaf, with shared points and cell data. Centers
        gives a vertex for each, with point data. Dual gives the cells that join neighbouring
        centres, with point data.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0">
        <ArrayListDomain name="array_list" input_domain_name="cell_arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The cell arrays to pass; if none is chosen, all.</Documentation>
        <Hints>
          <NoDefault />
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="AddLevelAndCenter" command="SetAddLevelAndCenter"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Add the arrays "Level", which is 0 for a root, and "Center".</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PassThroughCellIds" command="SetPassThroughCellIds"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Add the array "vtkOriginalCellIds", with each leaf's id in its
        grid.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
