<ServerManagerConfiguration>
  <ProxyGroup name="coppice_bases">
    <SourceProxy name="FlowFilter">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkImageData" />
          <DataType value="vtkRectilinearGrid" />
          <DataType value="vtkStructuredGrid" />
          <DataType value="vtkExplicitStructuredGrid" />
          <DataType value="vtkUnstructuredGrid" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="vectors" attribute_type="any-except-field" number_of_components="3" />
        <CoppiceInputDomain name="dimension" min_dimension="3" />
        <Documentation>3D cells of any dataset or HyperTreeGrid, or a composite of
        them.</Documentation>
      </InputProperty>
      <StringVectorProperty name="SelectInputVectors" label="Vectors" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2"
                            default_values_delimiter=";" default_values="0;0;0;0;">
        <ArrayListDomain name="array_list" attribute_type="Vectors" input_domain_name="vectors">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The flow: three components, on points or on cells.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="KernelLength" command="SetKernelLength" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The length of a streak, in the data's units. 0 gives 12 grains of
        noise.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="NoiseFrequency" command="SetNoiseFrequency"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>Grains of noise per unit of length. 0 gives about 64 across the
        data.</Documentation>
      </DoubleVectorProperty>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceLICVolume" label="Coppice LIC Volume" class="vtkCoppiceLICVolume"
                 base_proxygroup="coppice_bases" base_proxyname="FlowFilter">
      <Documentation short_help="Line integral convolution (LIC): draw a 3D flow into an image."
                     long_help="Writes streaks along a 3D flow into an image.">
        Convolves noise along the field line through each point of an image, for stock volume
        rendering, slicing and saving.
      </Documentation>
      <IntVectorProperty name="Dimensions" command="SetDimensions" number_of_elements="3"
                         default_values="128 128 128">
        <IntRangeDomain name="range" min="1 1 1" />
        <Documentation>Points along each axis of the input's bounds.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Sparsity" command="SetSparsity" number_of_elements="1"
                            default_values="0.97">
        <DoubleRangeDomain name="range" min="0" max="0.999" />
        <Documentation>The fraction of the grains that are empty. Raise it to see
        deeper.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Kernel" command="SetKernel" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Box" value="0" />
          <Entry text="Smooth" value="1" />
          <Entry text="Asymmetric" value="2" />
        </EnumerationDomain>
        <Documentation>Smooth tapers both ends of a streak. Asymmetric makes its downstream end the
        brightest.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <Documentation>Another seed gives other noise.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Line Integral Convolution (LIC)" />
        <RepresentationType view="RenderView" type="Volume" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="CoppiceLICPartition" label="Coppice LIC Partition"
                 class="vtkCoppiceLICPartition" base_proxygroup="coppice_bases"
                 base_proxyname="FlowFilter">
      <Documentation short_help="Line integral convolution (LIC): balance the ranks for it."
                     long_help="Shares cells among the ranks by the cost of LIC, with ghost cells.">
        Gives each rank an equal share of the work of LIC, and the ghost cells that its streaks
        reach. The second output tells what each rank has.
      </Documentation>
      <IntVectorProperty name="Balance" command="SetBalance" number_of_elements="1"
                         default_values="2">
        <EnumerationDomain name="enum">
          <Entry text="Nodes" value="0" />
          <Entry text="Volume" value="1" />
          <Entry text="Cost" value="2" />
        </EnumerationDomain>
        <Documentation>What the ranks get equal shares of. Cost is the volume times the integration
        steps of trial particles.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="GhostMethod" command="SetGhostMethod" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Layers" value="0" />
          <Entry text="Vector Driven" value="1" />
        </EnumerationDomain>
        <Documentation>Layers grow across all faces. Vector Driven layers, after the first, grow
        only where the flow goes.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="GhostLayers" command="SetGhostLayers" number_of_elements="1"
                         default_values="8">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Seams vanish once this is the number of cells that half a streak
        crosses.</Documentation>
      </IntVectorProperty>
      <OutputPort index="0" name="Cells" />
      <OutputPort index="1" name="Ranks" />
      <Hints>
        <ShowInMenu category="Coppice Line Integral Convolution (LIC)" />
        <View type="None" port="1" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
